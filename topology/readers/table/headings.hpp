// What people call the columns of a table of edges.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "chromesh/topology/readers/table/rows.hpp"

namespace chromesh::topology {

struct EndColumns {
  std::size_t source = 0;
  std::size_t target = 1;
  /// Whether other columns have such headings too: equally good ones, or lesser ones.
  bool tied = false;
  bool rivalled = false;
};

/// In lower case, and with nothing but its letters and digits.
std::string heading_key(std::string_view cell);

/// Headings that no one would give to vertices: source and target, from and to, and so on.
std::optional<EndColumns> sure_headings(const Row& row);

/// Whether just one of the two ends has such a heading.
bool has_lone_heading(const Row& row);

/// Headings that may as well be an edge: node1 and node2, u and v, start and end, and so on.
std::optional<EndColumns> possible_headings(const Row& row);

/// Whether the heading is that of a weight, a row number or the like, and so not of an end.
bool is_attribute_heading(std::string_view cell);

}  // namespace chromesh::topology
