// Whole runs. test::color() fails any run whose coloring or chains are wrong.
#include <algorithm>
#include <array>

#include "support/catch.hpp"
#include "trial.hpp"

using namespace chromesh;
using namespace chromesh::test;

namespace {

void check_complete(const Trial& trial, const topology::Graph& graph) {
  REQUIRE(trial.solution.uncolored_edges == 0);
  REQUIRE(trial.solution.colors <= graph.max_degree() + 1);
  REQUIRE(trial.largest_message_bits <= trial.cap_bits);
  REQUIRE(trial.largest_message_bits == trial.stats.max_message_bits);
}

}  // namespace

TEST_CASE("every graph on up to 7 vertices gets a proper coloring") {
  constexpr std::array<std::size_t, 8> classes{1, 1, 2, 4, 11, 34, 156, 1044};
  const auto vertices = GENERATE(range(1U, 8U));
  const std::vector<topology::Graph> graphs = all_graphs(vertices);
  REQUIRE(graphs.size() == classes[vertices]);
  for (std::size_t seed = 0; seed < graphs.size(); ++seed) {
    CAPTURE(vertices, seed);
    const topology::Graph& graph = graphs[seed];
    std::mt19937_64 random(seed);
    check_complete(color("branching", graph), graph);
    check_complete(color("adaptive", graph), graph);
    check_complete(color("paper", graph, {.id_seed = seed}), graph);
    for (const char* name : {"adaptive", "vizing", "paper", "branching"}) {
      CAPTURE(name);
      check_complete(color(name, graph,
                           {.algorithm_options = {{"step-length", 1 + random() % 3}},
                            .initial = random_partial_coloring(graph, random),
                            .id_seed = random()}),
                     graph);
    }
  }
}

TEST_CASE("graphs that need Δ+1 colors get exactly that many") {
  const std::string name = GENERATE("branching", "adaptive", "vizing", "paper");
  std::vector<topology::Graph> graphs{topology::petersen(), topology::cycle(101)};
  for (const auto size : {3U, 5U, 7U, 9U, 13U}) {
    graphs.push_back(topology::complete(size));
    graphs.push_back(topology::flower_snark(size));
  }
  if (name != "paper") graphs.push_back(topology::complete(41));
  for (const topology::Graph& graph : graphs) {
    CAPTURE(name, graph.vertices(), graph.edges.size());
    CHECK(color(name, graph).solution.colors == graph.max_degree() + 1);
  }
}

TEST_CASE("components, lone vertices, matchings and no edges at all are valid input") {
  const std::string name = GENERATE("branching", "adaptive", "vizing", "paper", "greedy");
  CAPTURE(name);
  topology::ColoredGraph mixed;
  for (const auto& part : {topology::complete(7), topology::numbered_graph(3), topology::petersen(),
                           topology::path(2), topology::star(6), topology::torus(3, 5)}) {
    add_component(mixed, {part, {}});
  }
  CHECK(color(name, mixed.graph).solution.uncolored_edges == 0);
  CHECK(color(name, topology::numbered_graph(4)).stats.messages == 0);
  const topology::Graph matching = topology::numbered_graph(7, {{0, 1}, {2, 5}, {4, 3}});
  CHECK(color(name, matching, {.initial = {1, topology::uncolored, 0}}).solution.coloring[0] == 1);
}

TEST_CASE("random graphs with random partial colorings, step lengths and caps") {
  const auto seed = GENERATE(range(0U, 300U));
  const std::string name = seed % 6 == 0 ? "paper" : seed % 6 == 1 ? "vizing" : "adaptive";
  CAPTURE(seed, name);
  std::mt19937_64 random(seed);
  const auto graph = name == "paper" ? random_graph(random, 60, 5) : random_graph(random, 400, 10);
  const JobOptions options{
      .cap_bits = static_cast<std::uint32_t>(16 + random() % (seed % 2 == 0 ? 8 : 300)),
      .algorithm_options = {{"step-length", 1 + random() % 12}},
      .initial = random_partial_coloring(graph, random, seed % 4 == 3 ? seed % 100 : 100),
      .id_seed = random()};
  check_complete(color(name, graph, options), graph);
}

TEST_CASE("greedy stays within 2Δ-1 colors and keeps the initial ones") {
  const auto seed = GENERATE(range(0U, 30U));
  CAPTURE(seed);
  std::mt19937_64 random(seed);
  const auto graph = random_graph(random, 300, 20);
  const Trial trial =
      color("greedy", graph,
            {.cap_bits = 16 + seed, .initial = random_partial_coloring(graph, random, 3 * seed)});
  CHECK(std::ranges::max(trial.solution.coloring) < 2 * graph.max_degree() - 1);
  CHECK(trial.solution.recolored_edges == 0);
}

TEST_CASE("at degree 8 with short steps, adaptive meets every case of the construction") {
  const auto graph = topology::random_regular(20'000, 8, 1);
  const Trial trial = color("adaptive", graph, {.algorithm_options = {{"step-length", 6}}});
  CHECK(trial.chains_with_at_least(3) > 0);
  for (const char* event : {"common_fans", "repeated_fans", "inherited_fans", "tips",
                            "hopeful_candidates", "abandoned_candidates"}) {
    CAPTURE(event);
    CHECK(trial.stats.events.at(event) > 0);
  }
}

TEST_CASE("on the spider, adaptive stays local where vizing recolors a whole tail") {
  std::uint64_t fewest_rounds = std::numeric_limits<std::uint64_t>::max();
  for (const auto tail : {50U, 500U, 2000U}) {
    CAPTURE(tail);
    const auto [graph, initial] = topology::spider(tail);
    const Trial adaptive = color("adaptive", graph, {.initial = initial});
    CHECK(adaptive.solution.recolored_edges <= 64);
    CHECK(adaptive.chains_with_at_least(2) == 1);
    CHECK(std::stoull(adaptive.stats.rounds_exact) <= fewest_rounds);
    fewest_rounds = std::stoull(adaptive.stats.rounds_exact);

    const Trial vizing = color("vizing", graph, {.initial = initial});
    CHECK(vizing.solution.recolored_edges > tail);
    CHECK(vizing.chains_with_at_least(2) == 0);
  }
}

TEST_CASE("a leaf of a star hears and says the same however large the hub") {
  const Trial small = color("adaptive", topology::star(1000), {.cap_bits = 256});
  const Trial large = color("adaptive", topology::star(8000), {.cap_bits = 256});
  CHECK(large.stats.messages == 8 * small.stats.messages);
  // Three more bits for each of the four colors in an offer.
  CHECK(large.stats.max_message_bits <= small.stats.max_message_bits + 12);
}

TEST_CASE("a step length of 0 is refused") {
  const std::string name = GENERATE("branching", "adaptive", "paper");
  CHECK_THROWS_WITH(color(name, topology::petersen(), {.algorithm_options = {{"step-length", 0}}}),
                    Mentions("--step-length must be at least 1"));
}
