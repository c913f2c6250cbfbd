// Epoch 0: the greedy start and the fan trials.
#include <algorithm>

#include "chromesh/node/coloring/adaptive/schedule.hpp"
#include "support/catch.hpp"
#include "trial.hpp"

using namespace chromesh;
using namespace chromesh::test;

TEST_CASE("fan trials color most of what the greedy start leaves, under any cap") {
  const auto cap_bits = GENERATE(16U, 23U, 100U);
  CAPTURE(cap_bits);
  const auto graph = topology::random_regular(2000, 8, cap_bits);
  const Trial trial = color("adaptive", graph, {.cap_bits = cap_bits});
  const std::uint64_t left = graph.edges.size() - trial.chain_stats.greedy_edges;
  CHECK(left < graph.edges.size() / 10);
  CHECK(trial.stats.events.at("trial_fans") > left * 3 / 4);
  const auto is_fan = [](const Chain& chain) {
    return chain.epoch == 0 && chain.steps[0].fan.size() > 1;
  };
  CHECK(static_cast<std::uint64_t>(std::ranges::count_if(trial.chains, is_fan)) ==
        trial.stats.events.at("trial_fans"));
}

TEST_CASE("a run that is stopped in any round of the fan trials has lost no colored edge") {
  const auto cap_bits = GENERATE(16U, 64U);
  std::mt19937_64 random(cap_bits);
  const auto graph = topology::random_regular(200, 6, cap_bits);
  JobOptions options{.cap_bits = cap_bits, .initial = random_partial_coloring(graph, random)};
  const coloring::adaptive::Schedule schedule({200, 6, cap_bits, {}}, true);

  topology::Coloring before = options.initial;
  for (auto round = schedule.trial_clock().start; round < schedule.trial_clock().end; ++round) {
    CAPTURE(cap_bits, round);
    options.max_rounds = std::to_string(round);
    const Checked result = solve(graph, algorithm("adaptive"), options);
    REQUIRE(result.at_source == result.at_target);
    REQUIRE(std::ranges::equal(before, result.solution.coloring,
                               [](std::uint32_t was, std::uint32_t is) {
                                 return was == topology::uncolored || is != topology::uncolored;
                               }));
    before = result.solution.coloring;
  }
  CHECK(before != options.initial);
}

TEST_CASE("the epoch of a round is the same from the table and by counting") {
  const coloring::adaptive::Schedule schedule({1000, 5, 40, {}}, true);
  coloring::adaptive::Epoch earlier = schedule.greedy_epoch();
  for (std::uint32_t number = 1; number < 200; ++number) {
    const coloring::adaptive::Epoch epoch = schedule.after(earlier);
    for (const std::uint64_t round : {epoch.start, epoch.end - 1}) {
      REQUIRE(schedule.epoch_at(round, earlier).rules.epoch == number);
      REQUIRE(schedule.epoch_at(round, schedule.greedy_epoch()).end == epoch.end);
    }
    earlier = epoch;
  }
}
