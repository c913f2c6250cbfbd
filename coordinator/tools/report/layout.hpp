#pragma once

#include <optional>
#include <vector>

#include "chromesh/topology/graph.hpp"

namespace chromesh::coordinator {

/// Places the vertices of a small graph. If most have a position given, those are kept and the rest
/// go between their neighbors. Otherwise distances on the page follow distances in the graph.
/// Time and memory are quadratic.
std::vector<topology::Position> lay_out(const std::vector<std::optional<topology::Position>>& given,
                                        const std::vector<topology::Edge>& edges);

/// Whether lay_out() keeps the given positions.
bool is_mostly_placed(const std::vector<std::optional<topology::Position>>& given);

}  // namespace chromesh::coordinator
