// What plans make of a graph's coordinates and attributes.
#include "chromesh/coordinator/core/conditions.hpp"

#include "faults/plans.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"

namespace chromesh::testing {
namespace {

using namespace coordinator;

/// The path a - b - c - d, where d has no place.
topology::Graph placed_path() {
  return {.names = {"a", "b", "c", "d"},
          .edges = {{0, 1}, {2, 1}, {2, 3}},
          .positions = {{{179, 0, true}}, {{-91, 0, true}}, {{-91, 60, true}}, {}},
          .edge_attributes = {{"latency", {"10 ms", "2.5", ""}}}};
}

/// From the first end of each edge to the other.
std::vector<std::uint32_t> delays_by(const topology::Graph& graph, const std::string& rules) {
  const Job job(graph, algorithm("flood"), {.faults = plan_of(graph, "links: [" + rules + "]")});
  const Conditions conditions(job);
  std::vector<std::uint32_t> delays(graph.edges.size());
  for (std::uint32_t id = 0; id < graph.vertices(); ++id) {
    std::uint32_t port = 0;
    for (const std::uint32_t edge : job.network.edges(VertexId{id})) {
      const std::uint32_t delay = conditions.on_link(VertexId{id}, Port{port++}).delay_micros;
      if (graph.edges[edge].source == id) delays[edge] = delay;
    }
  }
  return delays;
}

using Delays = std::vector<std::uint32_t>;

TEST_CASE("a delay by distance is the great circle at 200 km a millisecond") {
  topology::Graph graph = placed_path();
  // A quarter and a sixth of 40,030 km.
  CHECK(delays_by(graph, "{delay_ms: {from: distance, otherwise: 5}}") ==
        Delays{50'038, 33'358, 5000});
  CHECK(delays_by(graph, "{delay_ms: {from: distance, scale: 2, otherwise: 5}}") ==
        Delays{100'075, 66'717, 5000});
  CHECK_THROWS_WITH(
      delays_by(graph, "{delay_ms: {from: distance}}"),
      Mentions("faults.yaml:1") && Mentions("edge 'c' - 'd': 'd' has no coordinates"));

  graph.positions = {{{0, 0}}, {{3, 4}}, {{3, 5}}, {{3, 5}}};
  CHECK(delays_by(graph, "{delay_ms: {from: distance, scale: 2}}") == Delays{10'000, 2000, 0});
  CHECK_THROWS_WITH(delays_by(graph, "{delay_ms: {from: distance, otherwise: 1}}"),
                    Mentions("edge 'a' - 'b'") && Mentions("give a 'scale'"));
}

TEST_CASE("a delay by attribute reads units, and names the edge that it cannot read") {
  topology::Graph graph = placed_path();
  const std::string rule = "{delay_ms: {from: latency, otherwise: 1}}";
  const auto first_delay = [&](const std::string& text) {
    graph.edge_attributes["latency"][0] = text;
    return delays_by(graph, rule)[0];
  };
  CHECK(delays_by(graph, rule) == Delays{10'000, 2500, 1000});
  for (const char* text : {"10ms", "1e1", "0.01 s", "10000 us", "10000\u00a0\u00b5s", "1e7ns"})
    CHECK(first_delay(text) == 10'000);
  for (const char* text : {"10 Mbit", "fast", "2,5", "-1", "2 min", "10 MS", "nan", "1 s 2"})
    CHECK_THROWS_WITH(first_delay(text), Mentions("edge 'a' - 'b': "));
}

TEST_CASE("rules for one link replace its attribute, and later rules replace earlier ones") {
  const topology::Graph graph = placed_path();
  CHECK_THROWS_WITH(delays_by(graph, "{delay_ms: {from: latency}}"),
                    Mentions("edge 'c' - 'd': it has no 'latency'"));
  CHECK(delays_by(graph, "{between: [d, c], delay_ms: 4}, {delay_ms: {from: latency}}") ==
        Delays{10'000, 2500, 4000});
  CHECK(delays_by(graph, "{delay_ms: {from: latency, otherwise: 0}}, {delay_ms: 3}") ==
        Delays{3000, 3000, 3000});
  CHECK(delays_by(graph, "{between: [b, c], delay_ms: {from: latency, scale: 2}}") ==
        Delays{0, 5000, 0});
}

TEST_CASE("a coordinator at a vertex reaches the others by the paths of least delay") {
  const topology::Graph graph{{"a", "b", "c"}, {{0, 1}, {1, 2}, {0, 2}}};
  const Job job(graph, algorithm("flood"), {.id_seed = 3, .faults = plan_of(graph, R"(
    links: [{delay_ms: 2}, {between: [a, c], one_way: true, delay_ms: 9}]
    control: {at: a, delay_ms: 1})")});
  const auto delay_of = [&](std::initializer_list<std::uint32_t> positions) {
    std::vector<VertexId> hosted;
    for (const std::uint32_t position : positions) hosted.push_back(job.network.id_at(position));
    const auto [orders, replies] = Conditions(job).control_delay(hosted);
    return std::vector{orders.count(), replies.count()};
  };
  CHECK(delay_of({0}) == std::vector<std::int64_t>{1000, 1000});
  CHECK(delay_of({2}) == std::vector<std::int64_t>{5000, 3000});
  CHECK(delay_of({0, 1}) == std::vector<std::int64_t>{3000, 3000});
}

TEST_CASE("a plan's mistakes about time are named") {
  const topology::Graph graph{{"a", "b", "c"}, {{0, 1}}};
  const auto [yaml, cause] = GENERATE(table<std::string, std::string>(
      {{"links: [{jitter_shape: paretto}]", "did you mean 'pareto'"},
       {"links: [{burst: {enter: 0.1}}]", "leave: 0.3"},
       {"links: [{burst: 0.1}]", "a burst"},
       {"links: [{rate_kbit: 0}]", "'0' is not a number from 0.125"},
       {"links: [{resend_ms: 0}]", "'0' is not a number from 0.1"},
       {"links: [{delay_ms: {scale: 2}}]", "it needs 'from'"},
       {"control: {}", "'delay_ms' or 'at'"},
       {"control: {at: a}", "no path leads from 'a' to 'c'"},
       {"vertices: [{vertex: z, step_ms: 1}]", "no vertex 'z'"},
       {"vertices: [{vertex: a}]", "no 'step_ms'"}}));
  CHECK_THROWS_WITH(plan_of(graph, yaml), Mentions("faults.yaml:1") && Mentions(cause));
}

}  // namespace
}  // namespace chromesh::testing
