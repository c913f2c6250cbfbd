// The paper, claim by claim, on whole runs. The fan lemmas are in stages_test.cpp.
#include <algorithm>

#include "chromesh/node/coloring/paper/construction.hpp"
#include "inspector.hpp"
#include "support/catch.hpp"
#include "webs.hpp"

using namespace chromesh;
using namespace chromesh::test;
using coloring::paper::Schedule;

namespace {

JobOptions windowed(const topology::ColoredGraph& input, std::uint64_t step_length) {
  return {.algorithm_options = {{"step-length", step_length}}, .initial = input.coloring};
}

/// The woven spiders first, then dense random graphs, on which many chains meet.
const std::vector<Evidence>& corpus() {
  static const std::vector<Evidence> runs = [] {
    std::vector<Evidence> made;
    for (std::uint64_t seed = 0; seed < 2; ++seed) {
      const topology::ColoredGraph web = woven_spiders(seed);
      made.push_back(inspect(web.graph, windowed(web, shortest_windowed_step)));
    }
    for (std::uint64_t seed = 0; seed < 28; ++seed) {
      std::mt19937_64 random(seed);
      const auto graph = topology::random_regular(20 + 10 * seed, 3 + seed % 4, seed);
      JobOptions options;
      if (seed > 3) options.initial = random_partial_coloring(graph, random);
      if (seed % 3 == 0) options.algorithm_options = {{"step-length", 2}};
      made.push_back(inspect(graph, options));
    }
    return made;
  }();
  return runs;
}

void check_claim(Claim claim, std::uint64_t least_checks) {
  std::uint64_t checks = 0;
  for (std::size_t run = 0; run < corpus().size(); ++run) {
    CAPTURE(run);
    Evidence evidence = corpus()[run];
    CHECK(evidence.failures[claim] == "");  // NOLINT(readability-container-size-empty): shows it
    checks += evidence.checks[claim];
  }
  CHECK(checks >= least_checks);
}

void check_distance_two(const topology::Graph& graph, const std::vector<std::uint64_t>& shades) {
  std::vector<std::multiset<std::uint64_t>> around(graph.vertices());
  for (const auto [u, v] : graph.edges) {
    around[u].insert(shades[v]);
    around[v].insert(shades[u]);
  }
  const std::uint64_t delta = graph.max_degree();
  for (std::uint32_t v = 0; v < graph.vertices(); ++v) {
    if (around[v].empty()) continue;
    around[v].insert(shades[v]);
    REQUIRE(std::ranges::adjacent_find(around[v]) == around[v].end());
    REQUIRE(shades[v] <= delta * delta);
  }
}

}  // namespace

TEST_CASE("a finished candidate continues its chain to a self-avoiding one") {
  check_claim(Claim::self_avoidance, 1000);
  CHECK(corpus()[0].trial.stats.events.at("abandoned_candidates") > 0);
}

TEST_CASE("a successful candidate completes a terminating chain") {
  check_claim(Claim::termination, 1000);
}

TEST_CASE("Π₁: a tuple stands for one chain, and names the colors free at its tip") {
  check_claim(Claim::pi_1, 14);
}

TEST_CASE("Π₂: a vertex holds at most 2Δ² tuples") {
  check_claim(Claim::pi_2, 14);

  // At most Δ² paths lead to a vertex, so it is enough that each gives it at most one tuple: that
  // its place on the path is in the window of one pair (μ, r), which names one candidate.
  const std::uint64_t delta = GENERATE(2U, 3U, 4U);
  const std::uint64_t step_length = 25 * delta * delta * delta * delta;
  const coloring::paper::WindowRule rule(delta, step_length);
  std::vector<int> claims_on_hop(step_length + 2);
  for (std::uint32_t port = 0; port < delta; ++port) {
    for (std::uint64_t r = 1; r <= 2 * delta * delta; ++r) {
      std::uint64_t ticket = rule.at_first_hop(r, Port{port});
      int width = 0;
      for (std::uint32_t hop = 1; hop <= step_length + 1; ++hop) {
        if (!rule.claims(ticket, hop)) continue;
        ++claims_on_hop[hop];
        ++width;
      }
      REQUIRE((width == 2 || width == 3));
    }
  }
  CHECK(std::ranges::max(claims_on_hop) == 1);
}

TEST_CASE("Π₃: a tip is more than two hops from all that earlier phases reached") {
  check_claim(Claim::pi_3, 14);
}

TEST_CASE("few candidate paths and chosen chains share a vertex or a link") {
  check_claim(Claim::congestion, 1000);
  CHECK(std::ranges::max(corpus(), {}, &Evidence::most_paths_at_a_vertex).most_paths_at_a_vertex >
        1);
}

TEST_CASE("every epoch shifts at least |U|/(4D) chains that share no vertex") {
  check_claim(Claim::selection, 100);
  CHECK(corpus()[0].largest_conflict_degree > 0);
}

TEST_CASE("ψ is a proper coloring of G² with Δ²+1 shades") {
  const auto seed = GENERATE(range(0U, 6U));
  CAPTURE(seed);
  const auto graph = seed == 0   ? topology::cycle(20'000)
                     : seed == 1 ? topology::random_gnm(300, 300, seed)
                                 : topology::random_regular(3000, 3 + seed % 2, seed);
  const JobOptions options{.cap_bits = 16 + 20 * seed};
  const Schedule schedule({graph.vertices(), graph.max_degree(), options.cap_bits, {}});
  CHECK(schedule.shade_plan().primes.empty() == (seed == 1));

  // All but one edge are colored, since only the preprocessing matters here.
  topology::Coloring initial = color("adaptive", graph).solution.coloring;
  initial[0] = topology::uncolored;
  check_distance_two(graph,
                     inspect(graph, {.cap_bits = options.cap_bits, .initial = initial}).shades);
}

TEST_CASE("Linial's step shrinks the conflict graph's palette when its degree bound is small") {
  const auto graph = topology::random_regular(1200, 2, 5);
  const JobOptions options{.algorithm_options = {{"conflict-degree", 4}}};
  const Schedule schedule({1200, 2, 128, options.algorithm_options});
  REQUIRE(schedule.layout(1).linial.primes.size() == 2);
  REQUIRE(schedule.layout(1).widths.letter < schedule.layout(1).widths.chain);

  const Evidence evidence = inspect(graph, options);
  CHECK(evidence.failures.empty());
  CHECK(evidence.largest_chain_color < 121);
  CHECK(inspect(topology::cycle(300)).largest_chain_color > 590);
}

TEST_CASE("a degree bound that is too small ends the run") {
  CHECK_THROWS_WITH(
      color("paper", topology::complete(6), {.algorithm_options = {{"conflict-degree", 7}}}),
      Mentions("the conflict graph's degree is at most D"));
}

TEST_CASE("on K₅, the example of the docs, the last two chains recolor edges") {
  const auto graph = topology::complete(5);
  const Trial trial = color("paper", graph);
  REQUIRE(trial.chains.size() == 10);
  CHECK(trial.chain_stats.shifted_edges == 14);
  const ChainStep& last = trial.chains.back().steps.at(0);
  CHECK(last.center == 4);
  CHECK(last.fan == std::vector<std::uint32_t>{3, 1, 0});
  CHECK(last.path == std::vector<std::uint32_t>{0, 2});
  // The edge 0 - 2, which that path recolors, got another color in epoch 2.
  CHECK(trial.chains[2].steps.at(0).center == 2);
  CHECK(trial.chains[2].steps.at(0).fan == std::vector<std::uint32_t>{0});
  CHECK(trial.chains[2].color == 1);
  CHECK(Board(graph, trial.solution.coloring).color(0, 2) == 4);
}

TEST_CASE("a star's epochs cost a few messages for each pair of chains") {
  const Trial trial = color("paper", topology::star(100));
  CHECK(trial.chain_stats.epochs == 100);
  CHECK(trial.stats.messages < 1'000'000);
  CHECK(trial.stats.active_rounds < 100'000);
}

TEST_CASE("notices are sent only while ℓ < n") {
  const auto stage_names = [](const JobOptions& options) {
    std::set<std::string> names;
    for (const auto& stage : color("paper", topology::petersen(), options).stats.stages) {
      names.insert(stage.name);
    }
    return names;
  };
  CHECK(stage_names({.algorithm_options = {{"step-length", 9}}}).contains("notices"));
  CHECK_FALSE(stage_names({.algorithm_options = {{"step-length", 10}}}).contains("notices"));
}

TEST_CASE("under the window rule, the spider takes a chain of two steps") {
  const topology::ColoredGraph spider = topology::spider(2000);
  const Trial trial = color("paper", spider.graph, windowed(spider, 1620));
  REQUIRE(trial.chains.size() == 1);
  REQUIRE(trial.chains[0].steps.size() == 2);
  // μ = r = 1, so b = 28, and the window starts at 1620/810 · 28.
  CHECK(trial.chains[0].steps[0].path.size() == 56);
}

TEST_CASE("under the window rule, a spider with inherited fans takes three steps") {
  const topology::ColoredGraph spider = three_step_spider();
  const Evidence evidence = inspect(spider.graph, windowed(spider, shortest_windowed_step));
  CHECK(evidence.failures.empty());
  REQUIRE(evidence.trial.chains.size() == 1);
  CHECK(evidence.trial.chains[0].epoch == 1);
  CHECK(evidence.trial.chains[0].steps.size() == 3);
  CHECK(evidence.trial.stats.events.at("inherited_fans") == 1);
}

// The paper takes the union of a chain's fans and paths as its support tree. On K₅ a path can end
// at a leaf of its own fan; with Δ ≤ 3 the search turns back from every path that meets a leaf.
TEST_CASE("counterexample: the fan and path of a self-avoiding chain need not form a tree") {
  const auto graph = topology::numbered_graph(
      5, {{0, 3}, {0, 1}, {0, 2}, {0, 4}, {1, 2}, {1, 3}, {1, 4}, {2, 3}, {2, 4}, {3, 4}});
  const Trial trial =
      color("paper", graph, {.initial = {topology::uncolored, 2, 3, 4, 1, 4, 3, 0, 2, 1}});
  REQUIRE(trial.chains.size() == 1);
  const ChainStep& step = trial.chains[0].steps.at(0);
  CHECK(step.center == 3);
  CHECK(step.fan == std::vector<std::uint32_t>{0, 4, 2, 1});
  CHECK(step.path == std::vector<std::uint32_t>{1, 0});
  CHECK(trial.chain_stats.longest_chain == 5);
}
