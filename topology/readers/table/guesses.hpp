// What the first lines of a table tell of the whole. A guess that may be wrong is a warning, and a
// question that they leave open is an error; both name the option that settles the matter.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <string>

#include "chromesh/topology/read.hpp"
#include "chromesh/topology/readers/table/rows.hpp"

namespace chromesh::topology {

inline constexpr std::size_t sampled_rows = 200;
inline constexpr std::size_t most_title_rows = 20;

struct TableContext {
  TextInput& input;
  const ReadOptions& options;
  bool coloring = false;

  /// `advice` for a graph. A coloring has no options, and the same remedy for every doubt.
  std::string_view remedy(std::string_view advice) const {
    return coloring ? "save it as CSV with the header source,target,color" : advice;
  }
};

/// Also consumes the line `sep=;` with which some files tell Excel their delimiter.
Dialect guess_dialect(const TableContext& table, Format format);

/// By column, the names under which it was asked for as an attribute.
using WantedColumns = std::multimap<std::size_t, std::string>;

struct Layout {
  /// How many of the first rows are a title or the header.
  std::size_t skipped_rows = 0;
  std::optional<Row> header;
  /// The header could have been an edge.
  bool header_guessed = false;
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> color;
  WantedColumns wanted;

  bool is_end(std::size_t column) const { return column == source || column == target; }
  std::size_t after_ends() const { return std::max(source, target) + 1; }
};

/// `underlined` says that a rule stood under the first row.
Layout guess_layout(const TableContext& table, std::span<const Row> sample, Dialect dialect,
                    bool underlined);

}  // namespace chromesh::topology
