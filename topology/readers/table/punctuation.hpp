// What stands between and around the names in a row, and is no vertex.
#pragma once

#include <string_view>
#include <vector>

#include "chromesh/topology/readers/table/evidence.hpp"
#include "chromesh/topology/readers/table/guesses.hpp"

namespace chromesh::topology {

/// A dash, an arrow, a colon or the like, with nothing else.
bool is_connector(std::string_view cell);

/// Whether an arrow stands somewhere in the cell.
bool has_arrow(std::string_view cell);

/// Whether `test` holds of most rows, and of all but one: that may be a header, or the last.
template <class Test>
bool holds_throughout(Rows rows, Test test) {
  std::size_t count = 0;
  for (const Row& row : rows) count += test(row) ? 1U : 0U;
  return count + 1 >= rows.size() && 2 * count > rows.size();
}

/// Removes lines such as ---|--- from a sample. Returns whether one underlined the first row.
bool remove_rules(std::vector<Row>& sample);

/// Learns from a sample which signs a table uses throughout.
class Punctuation {
 public:
  Punctuation(const TableContext& table, Dialect dialect, Rows sample);

  void strip(Row& row) const;
  bool has_connectors() const { return connectors_ || phrases_ || glued_; }

 private:
  void learn_phrases(Rows sample);
  bool joins_ends(std::string_view second_cell) const;

  TextInput& input_;
  bool by_blanks_;
  /// Runs of tabs line up two columns, and do not enclose empty cells.
  bool aligned_ = false;
  /// As in "a -- b;", or 0.
  char terminator_ = 0;
  /// "a: b"
  bool colons_ = false;
  /// "a - b"
  bool connectors_ = false;
  /// A header or --columns counts the second column, so a dash there is a missing value.
  bool dash_is_cell_ = false;
  /// "New York - Boston"
  bool phrases_ = false;
  /// "a->b" and "1-2"
  bool glued_ = false;
};

}  // namespace chromesh::topology
