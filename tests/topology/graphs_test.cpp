#include <algorithm>
#include <cmath>
#include <random>
#include <set>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/bipartite.hpp"
#include "chromesh/topology/generators.hpp"
#include "chromesh/topology/verifier.hpp"
#include "reading.hpp"
#include "support/catch.hpp"

using namespace chromesh;
using namespace chromesh::topology;
using testing::edge_set;
using testing::sketch;

namespace {

/// Vertices, edges, least and greatest degree.
using Figures = std::vector<std::size_t>;

Figures figures(const Graph& graph) {
  REQUIRE(edge_set(graph).size() == graph.edges.size());
  std::vector<std::size_t> degrees(graph.names.size());
  for (const Edge& edge : graph.edges) {
    ++degrees.at(edge.source);
    ++degrees.at(edge.target);
  }
  return {degrees.size(), graph.edges.size(), std::ranges::min(degrees), graph.max_degree()};
}

/// By backtracking; `used` has a bit for each color at each vertex.
bool takes_three_colors(const Graph& graph, std::vector<unsigned>& used, std::size_t next = 0) {
  if (next == graph.edges.size()) return true;
  const auto [u, v] = graph.edges[next];
  for (const unsigned bit : {1U, 2U, 4U}) {
    if (((used[u] | used[v]) & bit) != 0) continue;
    used[u] ^= bit;
    used[v] ^= bit;
    if (takes_three_colors(graph, used, next + 1)) return true;
    used[u] ^= bit;
    used[v] ^= bit;
  }
  return false;
}

bool takes_three_colors(const Graph& graph) {
  std::vector<unsigned> used(graph.names.size());
  return takes_three_colors(graph, used);
}

/// The edges of the path from `vertex` whose colors are `first`, `second`, `first`, ...
std::size_t alternating_edges(const ColoredGraph& web, std::uint32_t vertex, std::uint32_t first,
                              std::uint32_t second) {
  for (std::size_t e = 0; e < web.coloring.size(); ++e) {
    const auto [u, v] = web.graph.edges[e];
    if (web.coloring[e] != first || (u != vertex && v != vertex)) continue;
    return 1 + alternating_edges(web, u == vertex ? v : u, second, first);
  }
  return 0;
}

}  // namespace

TEST_CASE("the fixed families") {
  CHECK(figures(path(1)) == Figures{1, 0, 0, 0});
  CHECK(sketch(path(3)) == "0~1 | 1~2");
  CHECK(figures(cycle(7)) == Figures{7, 7, 2, 2});
  CHECK(figures(star(9)) == Figures{10, 9, 1, 9});
  CHECK(figures(grid(3, 4)) == Figures{12, 17, 2, 4});
  CHECK(figures(torus(3, 4)) == Figures{12, 24, 4, 4});
  CHECK(figures(hypercube(5)) == Figures{32, 80, 5, 5});
  CHECK(figures(complete(6)) == Figures{6, 15, 5, 5});
  CHECK(figures(petersen()) == Figures{10, 15, 3, 3});
  CHECK(figures(flower_snark(5)) == Figures{20, 30, 3, 3});

  CHECK(takes_three_colors(hypercube(3)));
  CHECK_FALSE(takes_three_colors(petersen()));
  CHECK_FALSE(takes_three_colors(flower_snark(5)));
}

TEST_CASE("the random families, from empty to complete") {
  for (std::size_t n = 1; n <= 14; ++n) {
    for (std::size_t d = 0; d < n; ++d) {
      CAPTURE(n, d);
      if (n * d % 2 == 0)
        CHECK(figures(random_regular(n, d, n + d)) == Figures{n, n * d / 2, d, d});
      CHECK(figures(random_gnm(n, n * d / 2, n + d))[1] == n * d / 2);
      if (d > 0) CHECK(figures(preferential_attachment(n, d, n + d))[1] == (n - d) * d);
    }
  }
  CHECK(preferential_attachment(2000, 2, 1).max_degree() >
        3 * random_gnm(2000, 4000, 1).max_degree());
}

TEST_CASE("a seed names one graph for good") {
  CHECK(sketch(random_regular(8, 2, 1)) == "0~3 | 0~7 | 1~5 | 1~6 | 2~4 | 2~5 | 3~6 | 4~7");
  CHECK(sketch(random_gnm(6, 5, 1)) == "0~2 | 0~3 | 2~3 | 2~4 | 2~5 | 1");
  CHECK(sketch(preferential_attachment(6, 2, 1)) ==
        "0~1 | 0~2 | 0~3 | 1~3 | 0~4 | 1~4 | 0~5 | 4~5");
  CHECK(random_regular(50, 3, 1).edges != random_regular(50, 3, 2).edges);
}

TEST_CASE("sizes that name no graph, or too large a one, are refused") {
  constexpr std::uint64_t huge = UINT64_MAX;
  CHECK_THROWS_AS(cycle(2), InputError);
  CHECK_THROWS_AS(torus(2, 5), InputError);
  CHECK_THROWS_AS(flower_snark(4), InputError);
  CHECK_THROWS_AS(random_regular(5, 3, 1), InputError);
  CHECK_THROWS_AS(random_gnm(4, 7, 1), InputError);
  CHECK_THROWS_AS(star(huge), InputError);
  CHECK_THROWS_AS(grid(huge / 2 + 1, 2), InputError);
  CHECK_THROWS_AS(hypercube(64), InputError);
  CHECK_THROWS_AS(complete(20'000), InputError);
  CHECK_THROWS_AS(spider(huge), InputError);
  for (const std::uint64_t size : {std::uint64_t{0}, std::uint64_t{1} << 32, huge - 1, huge}) {
    CHECK_THROWS_AS(fat_tree(size), InputError);
    CHECK_THROWS_AS(heavy_hex(size), InputError);
    CHECK_THROWS_AS(trap(size), InputError);
  }
  CHECK_THROWS_AS(fat_tree(430), InputError);
  CHECK_THROWS_AS(heavy_hex(2829), InputError);
}

TEST_CASE("in a fat tree every switch has k links, and every core switch reaches every pod") {
  for (std::size_t k = 2; k <= 12; k += 2) {
    CAPTURE(k);
    const Graph tree = fat_tree(k);
    const std::size_t cores = k * k / 4;
    const std::size_t hosts = k * cores;
    CHECK(figures(tree) == Figures{5 * cores + hosts, 3 * hosts, 1, k});
    CHECK(bipartition(tree).odd_cycle.empty());
    CHECK(tree.positions.size() == tree.names.size());
    const auto pod = [&](std::size_t v) { return (v - cores) % (2 * cores) / (k / 2); };
    std::vector<std::size_t> degrees(tree.names.size());
    std::set<std::pair<std::size_t, std::size_t>> uplinks;
    for (const auto [upper, lower] : tree.edges) {
      ++degrees[upper];
      ++degrees[lower];
      if (upper < cores) {
        uplinks.emplace(upper, pod(lower));
      } else if (lower < 5 * cores) {
        CHECK(pod(upper) == pod(lower));
      }
    }
    CHECK(uplinks.size() == cores * k);
    std::vector<std::size_t> expected(5 * cores, k);
    expected.resize(degrees.size(), 1);
    CHECK(degrees == expected);
  }
}

TEST_CASE("the heavy-hex lattice is rustworkx's, drawn with edges of length one") {
  CHECK(figures(heavy_hex(1)) == Figures{1, 0, 0, 0});
  const std::vector<Edge> published = {
      {0, 13}, {1, 13}, {1, 14}, {2, 14}, {3, 15}, {4, 15}, {4, 16},  {5, 16},  {6, 17},  {7, 17},
      {7, 18}, {8, 18}, {0, 9},  {3, 9},  {5, 12}, {8, 12}, {10, 14}, {10, 16}, {11, 15}, {11, 17}};
  CHECK(edge_set(heavy_hex(3)) == edge_set(numbered_graph(19, published)));
  for (std::size_t d = 3; d <= 11; d += 2) {
    CAPTURE(d);
    const Graph lattice = heavy_hex(d);
    CHECK(figures(lattice) == Figures{(5 * d * d - 2 * d - 1) / 2, 3 * d * d - 2 * d - 1, 1, 3});
    CHECK(bipartition(lattice).odd_cycle.empty());
    for (const auto [u, v] : lattice.edges) {
      const Position from = lattice.positions.at(u).value_or(Position{});
      const Position to = lattice.positions.at(v).value_or(from);
      CHECK(std::abs(from.x - to.x) + std::abs(from.y - to.y) == 1);
    }
  }
}

TEST_CASE("on the trap, every path that could free a color runs down a tail") {
  for (const std::size_t tail : {3U, 4U, 21U}) {
    CAPTURE(tail);
    const ColoredGraph web = trap(tail);
    CHECK(figures(web.graph) == Figures{8 * tail + 42, 8 * tail + 57, 1, 4});
    CHECK(verify(web.graph, web.coloring, 5).proper());
    CHECK(std::ranges::count(web.coloring, uncolored) == 1);
    CHECK(web.coloring[0] == uncolored);
    // From a neighbor of either end, in a color free at that end and the neighbor's free color.
    for (const std::uint32_t end : {0U, 1U}) {
      const auto neighbor = static_cast<std::uint32_t>(2 + end * (4 * tail + 20));
      for (const std::uint32_t free : {2 * end, 2 * end + 1}) {
        CHECK(alternating_edges(web, neighbor, free, 3 - 2 * end) >= tail);
        CHECK(alternating_edges(web, neighbor + 1, free, 2 - 2 * end) >= tail);
      }
    }
  }
}

TEST_CASE("on the spider, every path that could free a color runs down a tail") {
  const ColoredGraph web = spider(20);
  CHECK(figures(web.graph) == Figures{334, 333, 1, 3});
  CHECK(verify(web.graph, web.coloring, 4).proper());
  CHECK(std::ranges::count(web.coloring, uncolored) == 1);
  CHECK(web.coloring[0] == uncolored);
  for (const std::uint32_t low : {0U, 1U}) {
    for (const std::uint32_t high : {2U, 3U}) {
      CHECK(alternating_edges(web, 0, high, low) == 22);
      CHECK(alternating_edges(web, 1, low, high) == 22);
    }
  }
}
