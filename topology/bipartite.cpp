#include "chromesh/topology/bipartite.hpp"

#include <limits>
#include <numeric>

namespace chromesh::topology {
namespace {

constexpr std::uint32_t unreached = std::numeric_limits<std::uint32_t>::max();

/// Two neighbors of equal depth close an odd cycle with their paths to where those meet.
std::vector<std::uint32_t> cycle_through(const std::vector<std::uint32_t>& parent, std::uint32_t u,
                                         std::uint32_t v) {
  std::vector<std::uint32_t> up_from_u;
  std::vector<std::uint32_t> up_from_v;
  for (; u != v; u = parent[u], v = parent[v]) {
    up_from_u.push_back(u);
    up_from_v.push_back(v);
  }
  std::vector<std::uint32_t> cycle{u};
  cycle.insert(cycle.end(), up_from_u.rbegin(), up_from_u.rend());
  cycle.insert(cycle.end(), up_from_v.begin(), up_from_v.end());
  return cycle;
}

}  // namespace

Bipartition bipartition(const Graph& graph) {
  std::vector<std::size_t> first(std::size_t{graph.vertices()} + 1);
  for (const Edge& edge : graph.edges) {
    ++first[edge.source];
    ++first[edge.target];
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<std::uint32_t> neighbors(2 * graph.edges.size());
  for (const Edge& edge : graph.edges) {
    neighbors[--first[edge.source]] = edge.target;
    neighbors[--first[edge.target]] = edge.source;
  }

  Bipartition result{std::vector<bool>(graph.vertices()), {}};
  std::vector<std::uint32_t> parent(graph.vertices(), unreached);
  std::vector<std::uint32_t> queue;
  for (std::uint32_t start = 0; start < graph.vertices(); ++start) {
    if (parent[start] != unreached) continue;
    parent[start] = start;
    queue.assign(1, start);
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const std::uint32_t u = queue[next];
      for (std::size_t end = first[u]; end < first[u + 1]; ++end) {
        const std::uint32_t v = neighbors[end];
        if (parent[v] == unreached) {
          parent[v] = u;
          result.side[v] = !result.side[u];
          queue.push_back(v);
        } else if (result.side[v] == result.side[u]) {
          result.odd_cycle = cycle_through(parent, u, v);
          return result;
        }
      }
    }
  }
  return result;
}

}  // namespace chromesh::topology
