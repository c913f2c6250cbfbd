#include "hard_inputs.hpp"

#include <deque>
#include <set>

namespace chromesh::test {

topology::Graph cliques(std::uint32_t size, std::uint32_t copies) {
  const topology::Graph clique = topology::complete(size);
  std::vector<topology::Edge> edges;
  for (std::uint32_t first = 0; first < size * copies; first += size) {
    for (const auto [u, v] : clique.edges) edges.push_back({first + u, first + v});
  }
  return topology::numbered_graph(std::uint64_t{size} * copies, edges);
}

topology::Graph hairy_clique(std::uint32_t size, std::uint32_t leaves) {
  std::vector<topology::Edge> edges = topology::complete(size).edges;
  for (std::uint32_t leaf = 0; leaf < size * leaves; ++leaf) {
    edges.push_back({leaf % size, size + leaf});
  }
  return topology::numbered_graph(std::uint64_t{size} * (leaves + 1), edges);
}

topology::Graph complete_bipartite(std::uint32_t left, std::uint32_t right) {
  std::vector<topology::Edge> edges;
  for (std::uint32_t u = 0; u < left; ++u) {
    for (std::uint32_t v = 0; v < right; ++v) edges.push_back({u, left + v});
  }
  return topology::numbered_graph(left + right, edges);
}

topology::ColoredGraph thicket(std::uint32_t max_degree, std::uint32_t depth) {
  using Colors = std::set<std::uint32_t>;
  struct Bud {
    std::uint32_t vertex, hop;
    Colors offered;
    Colors offers;  ///< its available colors, and that of the edge behind it
  };
  std::vector<topology::Edge> edges{{0, 1}};
  topology::Coloring coloring{topology::uncolored};
  for (std::deque<Bud> buds{{0, 1, {2, 3}, {0, 1}}, {1, 1, {0, 1}, {2, 3}}}; !buds.empty();
       buds.pop_front()) {
    const Bud& bud = buds.front();
    for (std::uint32_t color = 0; color <= max_degree; ++color) {
      if (bud.offers.contains(color)) continue;
      const auto child = static_cast<std::uint32_t>(edges.size() + 1);
      edges.push_back({bud.vertex, child});
      coloring.push_back(color);
      if (bud.hop == depth || (bud.hop > 1 && !bud.offered.contains(color))) continue;
      std::uint32_t spare = child % (max_degree + 1);
      while (spare == color || bud.offers.contains(spare)) spare = (spare + 1) % (max_degree + 1);
      buds.push_back({child, bud.hop + 1, bud.offers, {color, spare}});
    }
  }
  return {topology::numbered_graph(edges.size() + 1, edges), coloring};
}

}  // namespace chromesh::test
