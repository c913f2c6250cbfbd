// Nothing may rest on IDs 0..n-1, on ports in order, or on exact n and Δ.
#include <set>

#include "chromesh/topology/generators.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/run.hpp"

namespace chromesh::testing {
namespace {

TEST_CASE("every algorithm colors with scattered IDs, shuffled ports and loose bounds") {
  const std::string name = GENERATE("branching", "adaptive", "vizing", "greedy", "paper");
  for (std::uint32_t seed = 1; seed <= (name == "paper" ? 6 : 30); ++seed) {
    CAPTURE(name, seed);
    const std::uint32_t degree = name == "paper" ? 3 : 3 + seed % 6;
    const topology::Graph graph = topology::random_regular(name == "paper" ? 12 : 40, degree, seed);
    coordinator::JobOptions options{
        .id_seed = seed, .id_bits = std::array{32U, 6U, 17U}[seed % 3], .port_seed = seed};
    if (seed % 2 == 0) options.assumed_vertices = seed % 4 == 0 ? 100'000 : 41;
    if (seed % 5 < 2) options.assumed_degree = degree + 2;
    if (seed % 7 == 1) options.cap_bits = 16;
    const Checked run = solve(graph, algorithm(name), options);
    INFO(run.why_not());
    REQUIRE(run.succeeded());
    const std::uint32_t told = options.assumed_degree.value_or(degree);
    CHECK(run.solution.palette == (name == "greedy" ? 2 * told - 1 : told + 1));
    if (seed > 2) continue;
    CHECK(solve(graph, algorithm(name), options, {.mode = coordinator::Mode::virtual_time})
              .stats.transcript == run.stats.transcript);
  }
}

TEST_CASE("scattered IDs are distinct and fill their width, which the default cap follows") {
  const topology::Graph graph = topology::cycle(64);
  for (const std::uint32_t bits : {6U, 7U, 32U}) {
    const coordinator::Job job(graph, algorithm("greedy"), {.id_bits = bits});
    std::set<VertexId> ids;
    for (std::uint32_t id = 0; id < 64; ++id) {
      ids.insert(job.network.told_id(VertexId{id}));
      CHECK(job.network.vertex_told(job.network.told_id(VertexId{id})) == VertexId{id});
    }
    CHECK(ids.size() == 64);
    CHECK(bits_for(raw(*ids.rbegin())) == bits);
    CHECK(job.parameters.cap_bits == 8 * bits);
  }
  CHECK_THROWS_WITH(solve(graph, algorithm("greedy"), {.id_bits = 5}),
                    Mentions("64 vertices need at least 6"));
  CHECK_THROWS_WITH(solve(graph, algorithm("greedy"), {.assumed_vertices = 63}),
                    Mentions("the graph has 64"));
  CHECK_THROWS_WITH(solve(graph, algorithm("greedy"), {.assumed_degree = 1}),
                    Mentions("a vertex of degree 2"));
}

TEST_CASE("shuffled ports still pair up, and are out of order") {
  const topology::Graph graph = topology::complete(9);
  const coordinator::Network network(graph, {.port_seed = 1});
  for (std::uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
    const auto [near, far] = network.ends_of(edge);
    CHECK(network.far_ends(far.vertex)[raw(far.port)].port == near.port);
    CHECK(network.edges(far.vertex)[raw(far.port)] == edge);
    CHECK(network.edge_between(near.vertex, far.vertex) == edge);
  }
  CHECK_FALSE(
      std::ranges::is_sorted(network.far_ends(VertexId{0}), {}, &coordinator::FarEnd::vertex));
}

}  // namespace
}  // namespace chromesh::testing
