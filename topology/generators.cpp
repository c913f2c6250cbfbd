#include "chromesh/topology/generators.hpp"

#include <algorithm>
#include <random>
#include <unordered_set>
#include <utility>

#include "chromesh/topology/generators/sizes.hpp"

namespace chromesh::topology {
namespace {

using EdgeSet = std::unordered_set<std::uint64_t>;

/// The standard fixes the engine's output, but not that of its distributions or of std::shuffle.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  std::uint64_t below(std::uint64_t bound) {
    const std::uint64_t biased = -bound % bound;
    std::uint64_t value = engine_();
    while (value < biased) value = engine_();
    return value % bound;
  }

 private:
  std::mt19937_64 engine_;
};

std::uint64_t pairs(std::uint64_t vertices) { return product(vertices, vertices - 1) / 2; }

Graph lattice(std::uint64_t rows, std::uint64_t columns, bool wraps) {
  const std::uint64_t vertices = product(rows, columns);
  auto edges = room_for(vertices, 2 * vertices);
  for (std::uint64_t v = 0; v < vertices; ++v) {
    const std::uint64_t column = v % columns;
    if (wraps || column + 1 < columns) {
      edges.push_back(between(v, v - column + (column + 1) % columns));
    }
    if (wraps || v + columns < vertices) edges.push_back(between(v, (v + columns) % vertices));
  }
  Graph graph = numbered_graph(vertices, std::move(edges));
  for (std::uint64_t v = 0; v < vertices; ++v) {
    const std::uint64_t rows_below = rows - 1 - v / columns;
    graph.positions.emplace_back(
        Position{static_cast<double>(v % columns), static_cast<double>(rows_below)});
  }
  return graph;
}

/// Lists the pairs that are in `chosen`, or with `complement` those that are not, in order.
Graph from_set(std::uint64_t vertices, const EdgeSet& chosen, bool complement,
               std::vector<Edge> edges) {
  if (complement) {
    for (std::uint64_t u = 0; u < vertices; ++u) {
      for (std::uint64_t v = u + 1; v < vertices; ++v) {
        if (!chosen.contains(undirected_key(between(u, v)))) edges.push_back(between(u, v));
      }
    }
  } else {
    for (const std::uint64_t key : chosen) edges.push_back(between(key >> 32, key));
    std::ranges::sort(edges, {}, undirected_key);
  }
  return numbered_graph(vertices, std::move(edges));
}

/// Makes room for the pair `stuck` by crossing it with a random one of the edges `placed`.
bool switch_in(Edge stuck, std::vector<Edge>& placed, EdgeSet& taken, Random& random) {
  for (int attempt = 0; attempt < 1000 && !placed.empty(); ++attempt) {
    Edge& other = placed[random.below(placed.size())];
    if (random.below(2) == 1) std::swap(other.source, other.target);
    const Edge first{stuck.source, other.source};
    const Edge second{stuck.target, other.target};
    if (first.source == first.target || second.source == second.target ||
        taken.contains(undirected_key(first)) || taken.contains(undirected_key(second))) {
      continue;
    }
    taken.erase(undirected_key(other));
    taken.insert({undirected_key(first), undirected_key(second)});
    other = first;
    placed.push_back(second);
    return true;
  }
  return false;
}

/// Fails, on tiny graphs, when no switch can mend the pairing.
bool pair_up(std::uint64_t vertices, std::uint64_t degree, EdgeSet& taken, Random& random) {
  std::vector<std::uint32_t> stubs(vertices * degree);
  for (std::size_t i = 0; i < stubs.size(); ++i) {
    stubs[i] = static_cast<std::uint32_t>(i / degree);
    std::swap(stubs[i], stubs[random.below(i + 1)]);
  }
  taken.clear();
  taken.reserve(stubs.size() / 2);
  std::vector<Edge> placed;
  std::vector<Edge> stuck;
  for (std::size_t i = 0; i < stubs.size(); i += 2) {
    const Edge edge{stubs[i], stubs[i + 1]};
    const bool fits = edge.source != edge.target && taken.insert(undirected_key(edge)).second;
    (fits ? placed : stuck).push_back(edge);
  }
  for (const Edge edge : stuck) {
    if (!switch_in(edge, placed, taken, random)) return false;
  }
  return true;
}

}  // namespace

Graph numbered_graph(std::uint64_t vertices, std::vector<Edge> edges) {
  room_for(vertices, 0);
  Graph graph{{}, std::move(edges)};
  graph.names.reserve(vertices);
  for (std::uint64_t v = 0; v < vertices; ++v) graph.names.push_back(std::to_string(v));
  return graph;
}

Graph path(std::uint64_t vertices) {
  require(vertices >= 1, "a path needs at least 1 vertex");
  auto edges = room_for(vertices, vertices);
  for (std::uint64_t v = 1; v < vertices; ++v) edges.push_back(between(v - 1, v));
  return numbered_graph(vertices, std::move(edges));
}

Graph cycle(std::uint64_t vertices) {
  require(vertices >= 3, "a cycle needs at least 3 vertices");
  Graph graph = path(vertices);
  graph.edges.push_back(between(vertices - 1, 0));
  return graph;
}

Graph star(std::uint64_t leaves) {
  auto edges = room_for(product(leaves, 1) + 1, leaves);
  for (std::uint64_t v = 1; v <= leaves; ++v) edges.push_back(between(0, v));
  return numbered_graph(leaves + 1, std::move(edges));
}

Graph grid(std::uint64_t rows, std::uint64_t columns) {
  require(rows >= 1 && columns >= 1, "a grid needs at least 1 row and 1 column");
  return lattice(rows, columns, false);
}

Graph torus(std::uint64_t rows, std::uint64_t columns) {
  require(rows >= 3 && columns >= 3, "a torus needs at least 3 rows and 3 columns");
  return lattice(rows, columns, true);
}

Graph hypercube(std::uint64_t dimensions) {
  const std::uint64_t vertices = std::uint64_t{1} << std::min<std::uint64_t>(dimensions, 32);
  auto edges = room_for(vertices, product(vertices, dimensions) / 2);
  for (std::uint64_t v = 0; v < vertices; ++v) {
    for (std::uint64_t bit = 1; bit < vertices; bit <<= 1) {
      if ((v & bit) == 0) edges.push_back(between(v, v | bit));
    }
  }
  return numbered_graph(vertices, std::move(edges));
}

Graph complete(std::uint64_t vertices) {
  require(vertices >= 1, "a complete graph needs at least 1 vertex");
  return from_set(vertices, {}, true, room_for(vertices, pairs(vertices)));
}

Graph petersen() {
  std::vector<Edge> edges;
  for (std::uint32_t v = 0; v < 5; ++v) {
    edges.insert(edges.end(), {{v, (v + 1) % 5}, {v, v + 5}, {v + 5, (v + 2) % 5 + 5}});
  }
  return numbered_graph(10, std::move(edges));
}

Graph flower_snark(std::uint64_t petals) {
  require(petals >= 3 && petals % 2 == 1, "a flower snark needs an odd number of petals, from 3");
  auto edges = room_for(product(4, petals), product(6, petals));
  for (std::uint64_t i = 0; i < petals; ++i) {
    for (std::uint64_t ring = 1; ring <= 3; ++ring) edges.push_back(between(i, ring * petals + i));
    edges.push_back(between(petals + i, petals + (i + 1) % petals));
  }
  const std::uint64_t outer = 2 * petals;
  for (std::uint64_t i = 0; i < outer; ++i) {
    edges.push_back(between(outer + i, outer + (i + 1) % outer));
  }
  return numbered_graph(4 * petals, std::move(edges));
}

Graph random_regular(std::uint64_t vertices, std::uint64_t degree, std::uint64_t seed) {
  require(degree < vertices, "a regular graph needs more vertices than its degree");
  require(vertices % 2 == 0 || degree % 2 == 0, "an odd degree needs an even number of vertices");
  auto edges = room_for(vertices, product(vertices, degree) / 2);
  const bool dense = degree > vertices - 1 - degree;
  Random random(seed);
  EdgeSet taken;
  while (!pair_up(vertices, dense ? vertices - 1 - degree : degree, taken, random)) continue;
  return from_set(vertices, taken, dense, std::move(edges));
}

Graph random_gnm(std::uint64_t vertices, std::uint64_t edges, std::uint64_t seed) {
  require(edges <= pairs(vertices), "a simple graph on n vertices has at most n(n-1)/2 edges");
  auto room = room_for(vertices, edges);
  const std::uint64_t draws = std::min(edges, pairs(vertices) - edges);
  Random random(seed);
  EdgeSet taken;
  taken.reserve(draws);
  while (taken.size() < draws) {
    const std::uint64_t u = random.below(vertices);
    const std::uint64_t v = random.below(vertices);
    if (u != v) taken.insert(undirected_key(between(u, v)));
  }
  return from_set(vertices, taken, draws < edges, std::move(room));
}

Graph preferential_attachment(std::uint64_t vertices, std::uint64_t links_per_vertex,
                              std::uint64_t seed) {
  require(links_per_vertex >= 1 && links_per_vertex < vertices,
          "preferential attachment needs at least 1 link per vertex, and more vertices than that");
  auto edges = room_for(vertices, product(vertices - links_per_vertex, links_per_vertex));
  for (std::uint64_t v = 1; v <= links_per_vertex; ++v) edges.push_back(between(0, v));
  Random random(seed);
  std::vector<std::uint64_t> last_picked_by(vertices);
  for (std::uint64_t v = links_per_vertex + 1; v < vertices; ++v) {
    const std::size_t older = edges.size();
    while (edges.size() < older + links_per_vertex) {
      const std::uint64_t end = random.below(2 * older);
      const std::uint32_t u = end % 2 == 0 ? edges[end / 2].source : edges[end / 2].target;
      if (std::exchange(last_picked_by[u], v) != v) edges.push_back(between(u, v));
    }
  }
  return numbered_graph(vertices, std::move(edges));
}

}  // namespace chromesh::topology
