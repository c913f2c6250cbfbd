#include <random>

#include "chromesh/topology/generators.hpp"
#include "chromesh/topology/verifier.hpp"
#include "support/catch.hpp"

using namespace chromesh::topology;

TEST_CASE("the verifier counts every fault and names the first") {
  const Verdict verdict = verify(path(7), {0, 0, uncolored, uncolored, 3, 1}, 3);
  CHECK(verdict.uncolored == 2);
  CHECK(verdict.colors_used == 3);
  CHECK(verdict.problems ==
        std::vector<std::string>{"color 0 is used twice at '1': on '0' -- '1' and on '1' -- '2'",
                                 "'4' -- '5' has color 3, but colors must be below 3"});
  CHECK(verdict.problem_edges == std::vector<std::size_t>{1, 4});

  const Verdict flat = verify(star(100), Coloring(100, 0), 101);
  CHECK(flat.conflicts == 99);
  CHECK(flat.problems.size() == 10);
  CHECK_THROWS_AS(verify(path(3), {0}, 3), std::invalid_argument);
}

TEST_CASE("the verifier agrees with a comparison of all pairs") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    const Graph graph = random_gnm(7, 6, seed);
    Coloring coloring;
    bool proper = true;
    for (const auto [u, v] : graph.edges) {
      const auto color = static_cast<std::uint32_t>(random() % 8);
      for (std::size_t e = 0; e < coloring.size(); ++e) {
        const auto [x, y] = graph.edges[e];
        if (coloring[e] == color && (u == x || u == y || v == x || v == y)) proper = false;
      }
      coloring.push_back(color);
    }
    CHECK(verify(graph, coloring, 8).proper() == proper);
  }
}
