#include "chromesh/topology/graph.hpp"

#include <algorithm>

namespace chromesh::topology {

std::uint32_t Graph::max_degree() const {
  std::vector<std::uint32_t> degrees(names.size());
  std::uint32_t most = 0;
  for (const Edge& edge : edges) {
    most = std::max({most, ++degrees[edge.source], ++degrees[edge.target]});
  }
  return most;
}

}  // namespace chromesh::topology
