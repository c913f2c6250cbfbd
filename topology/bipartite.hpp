#pragma once

#include <cstdint>
#include <vector>

#include "chromesh/topology/graph.hpp"

namespace chromesh::topology {

/// The two sides of a graph, or the proof that it has none.
struct Bipartition {
  /// For each of Graph::names; meaningless if there is an odd cycle.
  std::vector<bool> side;
  /// Its vertices in order, each once; empty if the graph is bipartite.
  std::vector<std::uint32_t> odd_cycle;
};

Bipartition bipartition(const Graph& graph);

}  // namespace chromesh::topology
