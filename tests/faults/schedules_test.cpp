#include <cstdlib>
#include <iostream>

#include "chromesh/coordinator/core/conditions.hpp"
#include "chromesh/topology/generators.hpp"
#include "chromesh/topology/verifier.hpp"
#include "faults/plans.hpp"
#include "faults/schedule.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"

namespace chromesh::testing {
namespace {

using namespace std::chrono_literals;
using namespace coordinator;
using Kind = FaultEvent::Kind;

ClusterRun run_ring(std::string_view name, std::string_view yaml, JobOptions options = {},
                    const Adversity& adversity = {},
                    wire::Micros timeout = ControlOptions{}.timeout) {
  const topology::Graph ring = topology::cycle(6);
  options.faults = plan_of(ring, yaml);
  return run_cluster(ring, algorithm(name), options, 6, adversity, timeout);
}

TEST_CASE("masked faults change neither transcript, coloring, events nor trace", "[schedules]") {
  const std::uint64_t first = from_environment("CHROMESH_FIRST_SEED", 1);
  const std::uint64_t schedules = from_environment("CHROMESH_SCHEDULES", 1500);
  std::uint64_t runs = 0;
  ClusterRun total;
  for (std::uint64_t seed = first; seed < first + schedules; ++seed) {
    CAPTURE(seed);
    Schedule schedule(seed);
    const CleanRun& clean = schedule.clean();
    schedule.run([&](const ClusterRun& faulty) {
      REQUIRE(faulty.result.succeeded());
      REQUIRE(faulty.result.stats.transcript == clean.result.stats.transcript);
      REQUIRE(faulty.result.stats.bits == clean.result.stats.bits);
      REQUIRE(faulty.result.at_source == clean.result.at_source);
      REQUIRE(faulty.log.events == clean.events);
      REQUIRE(faulty.log.messages == clean.messages);
      REQUIRE(faulty.result.stats.vertex_steps == clean.result.stats.vertex_steps);
      REQUIRE(faulty.result.stats.events == clean.result.stats.events);
      ++runs;
      total.listings += faulty.listings;
      total.log_pieces += faulty.log_pieces;
      total.kills += faulty.kills;
      total.torn_writes += faulty.torn_writes;
      total.resumes += faulty.resumes;
      total.result.stats.datagrams.add(faulty.result.stats.datagrams);
    });
  }
  std::cout << schedules << " schedules from seed " << first << ": " << runs << " runs, "
            << total.kills << " kills, " << total.torn_writes << " torn writes, " << total.resumes
            << " resumes, " << total.listings << " lists\n";
  // One seed, run again to look at a failure, need not have every kind of fault.
  if (schedules < 100) return;
  CHECK(static_cast<std::uint64_t>(total.kills) > schedules);
  CHECK(static_cast<std::uint64_t>(total.torn_writes) > schedules / 10);
  CHECK(static_cast<std::uint64_t>(total.resumes) > schedules / 10);
  CHECK(static_cast<std::uint64_t>(total.listings) > schedules);
  CHECK(static_cast<std::uint64_t>(total.log_pieces) > 5 * schedules);
  for (const Incident incident :
       {Incident::asked_again, Incident::injected_drop, Incident::injected_duplicate,
        Incident::injected_corruption, Incident::injected_delay, Incident::unauthentic,
        Incident::stale}) {
    CHECK(total.result.stats.datagrams[incident] > schedules);
  }
}

TEST_CASE("a round's orders, reports and journal do not grow with the graph") {
  const auto cost = [](std::uint32_t vertices) {
    const ClusterRun run = run_cluster(topology::cycle(vertices), algorithm("heartbeat"),
                                       {.algorithm_options = {{"rounds", 5}}}, 4, {});
    REQUIRE(run.result.stats.messages == 10 * std::uint64_t{vertices});
    CHECK(run.listings == 0);
    return std::pair(run.round_bytes, run.journal_bytes);
  };
  const auto [small, large] = std::pair(cost(100), cost(900));
  CHECK(small.first > 0);
  CHECK(small == large);
}

TEST_CASE("a stall names its link even where daemons share many") {
  const topology::Graph graph = topology::random_regular(40, 4, 1);
  const auto reason_for = [&](std::string_view yaml) {
    const ClusterRun run =
        run_cluster(graph, algorithm("flood"), {.faults = plan_of(graph, yaml)}, 3, {}, 3s);
    CHECK(run.result.outcome == Outcome::stalled);
    CHECK(run.listings > 0);
    return run.result.reason;
  };
  CHECK_THAT(reason_for("events: [{round: 1, partition: [39]}]"),
             Mentions("vertex '39' waits for a message on link "));
  CHECK_THAT(reason_for("events: [{round: 4, pause: 39}]"),
             Mentions("does not answer") && Mentions("is due to step on a message over link "));
}

TEST_CASE("resend timers follow the round trip") {
  // A fixed timer would either flood the slow network or idle on the fast one.
  const ClusterRun slow = run_ring("heartbeat", "links: []", {}, {.latency = 80ms});
  CHECK(slow.result.succeeded());
  CHECK(slow.result.stats.retransmissions == 0);

  const ClusterRun fast = run_ring("heartbeat", "links: [{drop: 0.3}]", {}, {.latency = 50us});
  CHECK(fast.result.stats.retransmissions > 300);
  CHECK(fast.result.stats.latency.p50_ms < 5);
}

TEST_CASE("faults strike at the rate, and in the direction, that the plan gives") {
  const RunStats stats = run_ring("heartbeat", "links: [{duplicate: 0.25}]").result.stats;
  CHECK(stats.messages == 1200);
  CHECK(stats.datagrams[Incident::injected_duplicate] > 250);
  CHECK(stats.datagrams[Incident::injected_duplicate] < 360);

  const topology::Graph graph = topology::path(3);
  const JobOptions options{.faults = plan_of(graph, R"(links:
    - {between: [1, 0], one_way: true, drop: 0.5}
    - {drop: 0.25, delay_ms: 1.5})")};
  const Job job(graph, algorithm("flood"), options);
  const Conditions conditions(job);
  CHECK(conditions.on_link(VertexId{1}, Port{0}) ==
        wire::LinkFaults{.drop = 0.5, .delay_micros = 1500, .round_trip_micros = 3000});
  CHECK(conditions.on_link(VertexId{0}, Port{0}) ==
        wire::LinkFaults{.drop = 0.25, .delay_micros = 1500, .round_trip_micros = 3000});
}

TEST_CASE("what cannot be masked ends in time, and names what it waited for") {
  const auto reason_for = [](std::string_view yaml, const Adversity& adversity = {}) {
    const ClusterRun run = run_ring("heartbeat", yaml, {}, adversity, 3s);
    CHECK(run.result.outcome == Outcome::stalled);
    CHECK(run.elapsed < 6s);
    return run.result.reason;
  };
  const std::string cut = reason_for("events: [{round: 7, partition: [2]}]");
  CHECK_THAT(cut, Mentions("round 8: gave up after 3 s"));
  CHECK_THAT(cut, Mentions("vertex '2' waits for a message on link '1' -> '2'"));
  CHECK(reason_for("events: [{round: 7, pause: 2}]") ==
        "round 7: gave up after 3 s; daemon 2 (vertex '2') does not answer, and vertex '2' is due "
        "to step on a message over link '1' -> '2'");
  CHECK(reason_for("events: [{round: 7, crash: 2, restart: false}]") ==
        "round 7: daemon 2 (vertex '2') crashed with no restart; the run cannot go on without "
        "links '2' - '1', '2' - '3'");
  CHECK_THAT(reason_for("events: [{round: 7, crash: 2}]", {.amnesia = true}),
             Mentions("the journal is damaged: it holds"));

  const std::string deaf = reason_for("links: [{between: [4, 5], one_way: true, drop: 1}]");
  CHECK_THAT(deaf, Mentions("before round 1"));
  CHECK_THAT(deaf, Mentions("vertex '4' at") && Mentions("vertex '5' at"));
}

TEST_CASE("a run that loses a daemon leaves a coloring that can be continued") {
  const topology::Graph graph = topology::random_regular(20, 5, 2);
  const CleanRun clean(graph, "adaptive");
  REQUIRE(clean.rounds.size() > 20);
  for (std::uint32_t place = 0; place < clean.rounds.size(); ++place) {
    const std::string& round = clean.rounds[place];
    CAPTURE(round);
    const FaultEvent crash{Kind::crash, round, {place % 20}, {}, false};
    const ClusterRun faulty =
        run_cluster(graph, algorithm("adaptive"), {.faults = {.events = {crash}}}, 5, {});
    const Checked& cut = faulty.result;
    REQUIRE(faulty.kills == 1);
    REQUIRE(cut.outcome == Outcome::stalled);
    REQUIRE_THAT(cut.reason, Mentions("crashed with no restart"));
    REQUIRE(topology::verify(graph, cut.solution.coloring, 6).proper());
    if (std::stoull(round) > 20) REQUIRE(cut.solution.uncolored_edges < graph.edges.size() / 2);
    REQUIRE(solve(graph, algorithm("adaptive"), {.initial = cut.solution.coloring}).succeeded());
  }
}

TEST_CASE("a planned stop masks the faults of its last round") {
  const topology::Graph graph = topology::random_regular(20, 5, 2);
  const std::vector<std::string> rounds = CleanRun(graph, "adaptive").rounds;
  for (std::uint32_t place = 0; place + 2 < rounds.size(); ++place) {
    const Checked clean = solve(graph, algorithm("adaptive"), {.max_rounds = rounds[place]});
    for (const Kind kind : {Kind::crash, Kind::pause}) {
      CAPTURE(rounds[place], kind);
      const FaultEvent event{kind, rounds[place], {place % 20}, 3s};
      const ClusterRun faulty =
          run_cluster(graph, algorithm("adaptive"),
                      {.max_rounds = rounds[place], .faults = {.events = {event}}}, 5, {});
      REQUIRE(faulty.faults.size() == 1);
      REQUIRE(faulty.result.outcome == Outcome::round_limit);
      REQUIRE(faulty.result.reason == clean.reason);
      REQUIRE(faulty.result.stats.transcript == clean.stats.transcript);
      REQUIRE(faulty.result.solution.coloring == clean.solution.coloring);
    }
  }
}

TEST_CASE("a stalled run counts the requests of the round that it never closed") {
  const RunStats stats =
      run_ring("heartbeat", "events: [{round: 7, partition: [2]}]", {}, {}, 3s).result.stats;
  CHECK(stats.retransmissions > 0);
  CHECK(stats.retransmissions == stats.datagrams[Incident::asked_again]);
  CHECK(stats.stages.at(0).retransmissions == stats.retransmissions);
}

TEST_CASE("under a deadline a late message is lost, and counted") {
  const Checked lost =
      run_ring("heartbeat", "events: [{round: 11, partition: [0]}]", {.round_deadline = 5ms})
          .result;
  CHECK(lost.outcome == Outcome::finished);
  CHECK(lost.stats.late_messages == 360);  // two links, both ways, in rounds 11 to 100

  const Checked stuck = run_ring("patient", "events: [{round: 1, partition: [0]}]",
                                 {.max_active_rounds = 50, .round_deadline = 5ms})
                            .result;
  CHECK(stuck.outcome == Outcome::round_limit);
  CHECK(stuck.stats.active_rounds == 50);
}

TEST_CASE("gaps make no program throw or break the model") {
  std::uint64_t late = 0;
  std::uint64_t broken_epochs = 0;
  for (std::uint64_t seed = 1; seed <= 150; ++seed) {
    CAPTURE(seed);
    Schedule schedule(seed, seed % 5 == 0 ? "paper" : "");
    schedule.options.faults.links = {{.drop = seed % 2 == 0 ? 0.02 : 0.2}};
    schedule.options.round_deadline = 400us;
    schedule.options.max_active_rounds = 600;
    schedule.run([&](const ClusterRun& faulty) {
      const Checked& result = faulty.result;
      CHECK((result.outcome == Outcome::finished || result.outcome == Outcome::round_limit));
      if (schedule.name == "paper") broken_epochs += result.stats.events.at("broken_epochs");
      late += result.stats.late_messages;
    });
  }
  CHECK(late > 1000);
  CHECK(broken_epochs > 0);
}

TEST_CASE("a bad fault plan is refused with its line and cause") {
  const topology::Graph graph = topology::numbered_graph(4, {{0, 1}, {1, 2}});
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "expected a fault plan"},
      {"version: 2", "faults.yaml:1: version: this release reads version 1"},
      {"seed: 1\nlink: []", "faults.yaml:2: unknown key 'link'; did you mean 'links'?"},
      {"links:\n- {drop: 30}", "faults.yaml:2: drop: '30' is not a number from 0 to 1"},
      {"links: [{drop: .nan}]", "is not a number"},
      {"links: [{drop: 0.1, drop: 0.2}]", "given twice"},
      {"links: [{delay_ms: -1}]", "from 0 to 60000"},
      {"links: [{between: [0, 2]}]", "no link between '0' and '2'"},
      {"links: [{between: [0]}]", "expected two vertices"},
      {"links: [{one_way: true}]", "it needs 'between"},
      {"events: [{crash: 0}]", "no 'round'"},
      {"events: [{round: 0, crash: 0}]", "from 1 up"},
      {"events: [{round: 1}]", "needs one of"},
      {"events: [{round: 1, crash: z}]", "no vertex 'z'"},
      {"events: [{round: 1, crash: 0, pause: 1}]", "one thing"},
      {"events: [{round: 1, crash: 0, for_ms: 5}]", "only a pause or a partition"},
      {"events: [{round: 1, crash: 0, restart: maybe}]", "neither true nor false"},
      {"events: [{round: 1, partition: [0, 1, 2, 3]}]", "but not all"},
      {"events: [{round: 1, oversize: 3}]", "has no link"},
      {"events: [", "not valid YAML"}};
  for (const auto& [yaml, cause] : cases) {
    CAPTURE(yaml);
    CHECK_THROWS_WITH(plan_of(graph, yaml), Mentions(cause));
  }
}

}  // namespace
}  // namespace chromesh::testing
