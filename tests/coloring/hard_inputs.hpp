// Inputs that were made to be hard for a search for short chains.
#pragma once

#include <cstdint>

#include "chromesh/topology/generators.hpp"

namespace chromesh::test {

/// Disjoint copies of a complete graph. Of odd size, each needs every one of Δ+1 colors.
topology::Graph cliques(std::uint32_t size, std::uint32_t copies);

/// A complete graph, each of whose vertices is also the hub of that many leaves.
topology::Graph hairy_clique(std::uint32_t size, std::uint32_t leaves);

topology::Graph complete_bipartite(std::uint32_t left, std::uint32_t right);

/// A tree whose only uncolored edge is 0-1, and in which no branch of a search ends within `depth`
/// hops: every vertex has one color available, and it is none of those that it is offered.
topology::ColoredGraph thicket(std::uint32_t max_degree, std::uint32_t depth);

}  // namespace chromesh::test
