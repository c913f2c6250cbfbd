// The schedule of `paper`: its numbering, its growth with n and Δ, and what a run says of it.
#include <cmath>
#include <sstream>

#include "chromesh/coordinator/engines/forecast.hpp"
#include "chromesh/coordinator/tools/report/stats.hpp"
#include "chromesh/node/coloring/paper/schedule.hpp"
#include "support/catch.hpp"
#include "trial.hpp"

using namespace chromesh;
using namespace chromesh::coloring::paper;
using Catch::Matchers::WithinAbs;

namespace {

/// For n = 2^`log_n`, with the default cap.
Plan huge_plan(std::uint32_t log_n, std::uint32_t max_degree) {
  return {{0, max_degree, 8 * log_n, {}}, Big(1) << log_n};
}

double log_of(const Big& number) {
  const unsigned dropped = std::max(width_of(number), 53U) - 53;
  return dropped + std::log2(static_cast<double>(saturated(number >> dropped)));
}

/// log₂ of the rounds, less the factors of log D that the paper's bound allows them.
double log_without(const Big& rounds, const Plan& plan, int factors_of_log_d) {
  return log_of(rounds) - factors_of_log_d * std::log2(log_of(plan.epochs()[1].conflict_degree));
}

/// The rounds of epoch 1 from the start of one block to that of another, or to its end.
Big rounds_between(const Plan& plan, Block first, std::optional<Block> end) {
  const auto start = [&](Block block) {
    const BlockPlan& found = *std::ranges::find(plan.epochs()[1].blocks, block, &BlockPlan::block);
    return plan.rounds_within(1, Position{block, 0, found.pattern[0].part});
  };
  return (end ? start(*end) : plan.rounds_within(1)) - start(first);
}

struct Notes final : coordinator::Observer {
  void note(const std::string& line) override { lines.push_back(line); }
  void round(const coordinator::RoundRecord& /*record*/) override { lines.emplace_back("round"); }

  std::vector<std::string> lines;
};

std::string stats_json(const char* name, const topology::Graph& graph) {
  const AlgorithmEntry entry = test::algorithm(name);
  coordinator::Job job(graph, entry, {});
  const auto problem = problem_for(job);
  coordinator::Observer nobody;
  std::ostringstream out;
  coordinator::write_stats(out, {job, *problem, run(job, *problem, {}, nobody)});
  return out.str();
}

}  // namespace

TEST_CASE("the schedule grows as log⁵ n · log³ D, and each stage as its lemma says") {
  const std::uint32_t max_degree = GENERATE(2U, 5U);
  const Plan small = huge_plan(1 << 11, max_degree);
  const Plan large = huge_plan(1 << 15, max_degree);
  const auto exponent = [&](int factors_of_log_d, const auto& rounds) {
    return (log_without(rounds(large), large, factors_of_log_d) -
            log_without(rounds(small), small, factors_of_log_d)) /
           4;
  };
  const auto stage = [](Block first, std::optional<Block> end) {
    return [=](const Plan& plan) { return rounds_between(plan, first, end); };
  };
  CHECK_THAT(exponent(3, [](const Plan& plan) { return plan.last_round(); }), WithinAbs(5, 0.1));
  CHECK_THAT(exponent(0, [](const Plan& plan) { return plan.epochs()[1].conflict_degree; }),
             WithinAbs(2, 0.1));
  CHECK(exponent(0, [](const Plan& plan) { return plan.rounds_within(0); }) < 0.1);
  CHECK_THAT(exponent(0, stage(Block::offers, Block::marking)), WithinAbs(1, 0.1));
  CHECK_THAT(exponent(0, stage(Block::marking, Block::relay)), WithinAbs(1, 0.1));
  CHECK_THAT(exponent(0, stage(Block::relay, Block::port_naming)), WithinAbs(1, 0.1));
  CHECK_THAT(exponent(0, stage(Block::port_naming, Block::chain_linial)), WithinAbs(1, 0.1));
  CHECK_THAT(exponent(1, stage(Block::chain_linial, Block::rounding)), WithinAbs(1, 0.1));
  CHECK_THAT(exponent(3, stage(Block::rounding, Block::shift)), WithinAbs(2, 0.1));
  CHECK_THAT(exponent(0, stage(Block::shift, {})), WithinAbs(1, 0.1));
}

// The paper writes Δ⁸⁵, of which one factor stands for log³ Δ.
TEST_CASE("the schedule grows as Δ⁸⁴ · log³ D, and no stage faster than its lemma says") {
  const Plan small = huge_plan(1 << 11, 100);
  const Plan large = huge_plan(1 << 11, 800);
  const auto exponent = [&](int factors_of_log_d, const auto& rounds) {
    return (log_without(rounds(large), large, factors_of_log_d) -
            log_without(rounds(small), small, factors_of_log_d)) /
           3;
  };
  const auto stage = [](Block first, Block end) {
    return [=](const Plan& plan) { return rounds_between(plan, first, end); };
  };
  CHECK_THAT(exponent(3, [](const Plan& plan) { return plan.last_round(); }), WithinAbs(84, 0.5));
  // ℓ is Δ²².
  CHECK(exponent(0, stage(Block::offers, Block::marking)) < 7 + 22.1);
  CHECK(exponent(0, stage(Block::marking, Block::relay)) < 6 + 22.1);
  CHECK(exponent(0, stage(Block::relay, Block::port_naming)) < 6 + 22.1);
  CHECK(exponent(0, stage(Block::port_naming, Block::chain_linial)) < 6 + 22.1);
  CHECK(exponent(1, stage(Block::chain_linial, Block::rounding)) < 6 + 22.1);
  CHECK(exponent(3, stage(Block::rounding, Block::shift)) < 12 + 44.1);
}

TEST_CASE("the rounding takes O(log² D) exchanges of O(log D) bits, however long the IDs") {
  const std::uint32_t log_n = GENERATE(10U, 100U, 1000U, 10'000U);
  const std::uint32_t max_degree = GENERATE(2U, 1000U);
  CAPTURE(log_n, max_degree);
  const EpochPlan epoch = huge_plan(log_n, max_degree).epochs()[1];
  const std::uint64_t k = epoch.rounding.steps;
  CHECK(epoch.linial.final_colors <= 5 * epoch.conflict_degree * epoch.conflict_degree);
  CHECK(epoch.linial.primes.size() <= 3);
  CHECK(epoch.widths.letter <= 2 * k + 3);
  CHECK(epoch.rounding.exchanges() <= 220 * k * k);
}

TEST_CASE("D is polynomial in n at every size that can be run") {
  for (const std::uint32_t vertices : {1000U, 1'000'000U}) {
    const Layout layout = Schedule({vertices, 3, 160, {}}).layout(1);
    CHECK(layout.conflict_degree > std::uint64_t{1000} * vertices);
    CHECK(layout.linial.primes.empty());
  }
}

TEST_CASE("slots are numbered without gaps, and each lasts as long as its bound") {
  // With ℓ below n, no slot is longer than the rounds in which vertices may be active.
  const Schedule schedule({12, 2, 32, {{"step-length", 1}, {"conflict-degree", 2}}});
  std::uint64_t round = 1;
  for (std::uint32_t epoch = 0; epoch < 3; ++epoch) {
    const Layout& layout = schedule.layout(epoch);
    for (std::uint64_t slot = 0; slot < layout.timetable.slots(); ++slot) {
      const Position position = layout.timetable.locate(slot);
      REQUIRE(layout.timetable.slot_of(position) == slot);
      const Round start =
          epoch + slot == 0 ? first_round : Round{schedule.first_slot(epoch) + slot, 0};
      REQUIRE(schedule.round_number(start) == std::to_string(round));
      if (position.part == Part::unused) continue;
      round += layout.timetable.run_of(position).active_rounds;
    }
  }
}

TEST_CASE("by default ℓ is 1584(Δ+1)²², and a given one doubles up to that") {
  // A search slot has ℓ+2 hops of one round each when four tokens fit a message, and one more.
  const auto search_rounds = [](const Schedule& schedule, std::uint32_t epoch) {
    const auto start = [&](Part part) {
      const std::uint64_t slot =
          schedule.layout(epoch).timetable.slot_of({Block::first_phase, 0, part});
      const std::string number = schedule.round_number({schedule.first_slot(epoch) + slot, 0});
      return std::stoull(number.substr(number.size() - std::min<std::size_t>(number.size(), 18)));
    };
    constexpr std::uint64_t modulus = 1'000'000'000'000'000'000;
    return (modulus + start(Part::path) - start(Part::search)) % modulus;
  };
  constexpr std::uint64_t full = 1584 * std::uint64_t{31'381'059'609};
  CHECK(search_rounds(Schedule({8, 2, 1000, {}}), 1) == full + 3);
  const Schedule doubling({8, 2, 1000, {{"step-length", 5}}});
  CHECK(search_rounds(doubling, 1) == 5 + 3);
  CHECK(search_rounds(doubling, 11) == 5 * 1024 + 3);
  CHECK(search_rounds(doubling, 500) == full + 3);
  CHECK(doubling.bounds().phases == 3);
}

TEST_CASE("rounds_exact is the last round with a message, however many digits it has") {
  const auto graph = topology::petersen();
  const Schedule schedule({10, 3, 32, {}});
  Round last;
  const auto trial = test::color(test::algorithm("paper"), graph, {}, [&](const auto& record) {
    if (record.messages > 0) last = record.round;
  });
  CHECK(trial.stats.rounds_exact == schedule.round_number(last));
  CHECK(trial.stats.rounds_exact.size() > 25);
  CHECK(trial.stats.rounds_exact.size() < schedule.last_round().size());
  CHECK(trial.stats.active_rounds < 10'000);
}

TEST_CASE("a graph whose schedule cannot be numbered is refused") {
  CHECK_THROWS_WITH(test::color("paper", topology::star(1001)), Mentions("Δ up to 1000"));
  CHECK_NOTHROW(Schedule({1'000'000, 3, 160, {}}));
  CHECK_NOTHROW(Schedule({5000, 1000, 104, {}}));
}

TEST_CASE("the stats give the schedule's last round, or null where there is no schedule") {
  const std::string last = Schedule({10, 3, 32, {}}).last_round();
  CHECK_THAT(stats_json("paper", topology::petersen()),
             Mentions(R"("last_scheduled_round": ")" + last + '"'));
  CHECK_THAT(stats_json("adaptive", topology::petersen()),
             Mentions(R"("last_scheduled_round": null)"));

  // 4D·⌈log₂(m+1)⌉ epochs follow the one that computes ψ, where D = n·m.
  const Schedule small({4, 2, 32, {}});
  const Big after(small.round_number({small.first_slot(1 + 4 * 16 * 3), 0}));
  CHECK(Big(small.last_round()) == after - 1);
}

TEST_CASE("the forecast of a run's messages is right within a factor of two") {
  const auto [graph, options] = GENERATE(table<topology::Graph, test::JobOptions>(
      {{topology::star(40), {}},
       {topology::star(30), {.cap_bits = 16}},
       {topology::complete(20), {}},
       {topology::complete(20), {.cap_bits = 1024}},
       {topology::random_regular(1000, 3, 1), {}},
       {topology::preferential_attachment(200, 2, 1), {}}}));
  CAPTURE(graph.vertices(), options.cap_bits);
  const AlgorithmEntry entry = test::algorithm("paper");
  const double expected = expected_messages(coordinator::Job(graph, entry, options));
  const auto sent = static_cast<double>(test::color(entry, graph, options).stats.messages);
  CHECK(expected < 2 * sent);
  CHECK(sent < 2 * expected);
}

TEST_CASE("a run that will take long says so before its first round") {
  const auto first_note = [](const char* name, const topology::Graph& graph,
                             test::JobOptions options) {
    Notes notes;
    options.max_active_rounds = 1;
    test::solve(graph, test::algorithm(name), options, {}, {&notes});
    return notes.lines.at(0);
  };
  const topology::Graph hub = topology::star(1000);
  CHECK_THAT(first_note("paper", hub, {}),
             Mentions("warning: paper will send about") && Mentions("minutes in mode sim"));
  CHECK(first_note("adaptive", hub, {}) == "round");
  CHECK(first_note("paper", topology::star(100), {}) == "round");

  topology::Coloring initial = test::color("adaptive", hub).solution.coloring;
  initial[0] = topology::uncolored;
  CHECK(first_note("paper", hub, {.initial = initial}) == "round");

  // Sockets are slower, and the warning then names the way out.
  const topology::Graph star = topology::star(100);
  const AlgorithmEntry entry = test::algorithm("paper");
  CHECK_THAT(
      long_run_warning(coordinator::Job(star, entry, {}), coordinator::Mode::thread).value_or(""),
      Mentions("seconds in mode thread and a second with `run --mode sim`"));
}
