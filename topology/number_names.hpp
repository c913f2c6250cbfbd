// Large graphs mostly come as pairs of numbers. Such names need no index and no sort, which would
// miss the cache for every edge.
#pragma once

#include <string_view>

#include "chromesh/topology/graph.hpp"

namespace chromesh::topology {

/// The value of a name that is a number in its usual spelling, and below the limit on vertices.
std::optional<std::uint32_t> number_of(std::string_view name);

/// Takes a graph with no names, whose edges hold such numbers. Gives it their names in order, and
/// makes the edges refer to those.
void name_by_number(Graph& graph);

}  // namespace chromesh::topology
