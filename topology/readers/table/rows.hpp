// Lines of text as rows of cells.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "chromesh/topology/input/text_input.hpp"

namespace chromesh::topology {

struct Dialect {
  /// ' ' stands for any run of blanks.
  char delimiter = ' ';
  /// An edge list and not a spreadsheet's file: every line that starts with # or % is a comment,
  /// a comment may end a line, and a line without tabs may use spaces.
  bool loose = true;
  /// A header has shown the delimiter, so a cell such as "0 7" is one name.
  bool confirmed = false;
};

struct Row {
  Line line = 0;
  /// Trimmed, and without the empty ones at the end.
  std::vector<std::string> cells;
  /// Counts the empty cells at the end too.
  std::size_t width = 0;
  /// Some cell was in quotes, so whoever wrote the row meant its punctuation.
  bool quoted = false;

  std::string_view cell(std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
  }
};

bool is_comment(std::string_view line, Dialect dialect);

/// False if the text ends inside quotes. Stops at one cell past the limit.
bool split_exactly(std::string_view text, Dialect dialect, Row& row);
/// The same, with a loose dialect's comments and its fallback from tabs to spaces.
bool split_cells(std::string_view text, Dialect dialect, Row& row);

bool has_odd_quotes(std::string_view text);

/// Reads the next row that has a cell; false at the end.
bool next_row(TextInput& input, Dialect dialect, Row& row);

/// A number, perhaps with a decimal comma.
bool is_figure(std::string_view cell);

}  // namespace chromesh::topology
