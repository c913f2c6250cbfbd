#include "chromesh/coordinator/problems/coloring/shifted_chain.hpp"

#include <stdexcept>

namespace chromesh::coordinator {

std::vector<ChainEdge> ShiftedChain::edges_in(const Network& network) const {
  const auto between = [&](VertexId u, VertexId v) {
    const std::optional<std::uint32_t> edge = network.edge_between(u, v);
    if (!edge) throw std::logic_error("a chain leaves the graph");
    return *edge;
  };
  std::vector<ChainEdge> edges;
  for (std::uint32_t k = 0; k < steps.size(); ++k) {
    const auto& [center, fan, path] = steps[k];
    // A later fan starts on the last edge of the path before it.
    for (std::size_t i = k == 0 ? 0 : 1; i < fan.size(); ++i)
      edges.push_back({between(center, fan[i]), k + 1, true});
    for (std::size_t i = 1; i < path.size(); ++i)
      edges.push_back({between(path[i - 1], path[i]), k + 1, false});
  }
  return edges;
}

}  // namespace chromesh::coordinator
