#include <cstdlib>
#include <random>

#include "chromesh/coordinator/control/conductor.hpp"
#include "chromesh/coordinator/faults/fault_file.hpp"
#include "chromesh/protocol/version.hpp"
#include "chromesh/topology/generators.hpp"
#include "chromesh/topology/verifier.hpp"
#include "faults/simulated_cluster.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"

namespace chromesh::testing {
namespace {

using namespace std::chrono_literals;
using namespace coordinator;
using Kind = FaultEvent::Kind;

FaultPlan plan_of(const topology::Graph& graph, std::string_view yaml) {
  return read_faults({"faults.yaml", yaml}, graph);
}

ClusterRun run_ring(std::string_view name, std::string_view yaml, RunOptions options = {},
                    const Adversity& adversity = {}) {
  const topology::Graph ring = topology::cycle(6);
  options.faults = plan_of(ring, yaml);
  options.daemons = 6;
  return run_cluster(ring, algorithm(name), options, adversity);
}

/// A graph, an algorithm and faults that can all be masked, from one seed.
struct Schedule {
  explicit Schedule(std::uint64_t seed) : random(seed) {
    const std::uint32_t vertices = 4 + below(13);
    graph = topology::random_gnm(vertices, vertices - 1 + below(vertices), seed);
    name = std::array{"adaptive", "adaptive", "vizing", "greedy", "heartbeat", "flood"}[below(6)];
    if (name == "heartbeat") options.algorithm_options["rounds"] = 12;
    if (below(2) == 0) options.cap_bits = 16;

    options.daemons = below(2) == 0 ? vertices : 1 + below(4);
    options.faults.seed = seed;
    options.faults.links = {{.drop = below(31) / 100.0,
                             .duplicate = below(30) / 100.0,
                             .corrupt = below(10) / 100.0,
                             .delay_ms = below(3),
                             .jitter_ms = below(8)},
                            {.between = graph.edges[0], .one_way = true, .drop = 0.6}};
    for (std::uint32_t events = below(4); events > 0; --events) {
      options.faults.events.push_back(
          {std::array{Kind::crash, Kind::pause, Kind::partition}[below(3)],
           std::to_string(1 + below(12)),
           {below(vertices)},
           1ms * (1 + below(400))});
    }
    adversity = {.seed = seed,
                 .blow_chance = std::array{0.003, 0.01, 0.05}[below(3)],
                 .daemon_kills = static_cast<int>(below(8)),
                 .coordinator_kills = static_cast<int>(below(3)),
                 .broken_connections = static_cast<int>(below(3)),
                 .replay_chance = 0.05,
                 .fixed_seats = below(2) == 0};
  }

  std::uint32_t below(std::uint32_t bound) { return static_cast<std::uint32_t>(random() % bound); }

  std::mt19937_64 random;
  topology::Graph graph;
  std::string name;
  RunOptions options;
  Adversity adversity;
};

// CHROMESH_SCHEDULES sets their number, for a longer soak.
TEST_CASE("masked faults change neither transcript, coloring nor events") {
  const char* wanted = std::getenv("CHROMESH_SCHEDULES");
  const std::uint64_t schedules = wanted != nullptr ? std::stoull(wanted) : 1500;
  ClusterRun total;
  for (std::uint64_t seed = 1; seed <= schedules; ++seed) {
    const Schedule schedule(seed);
    CAPTURE(seed, schedule.name);
    EventLog clean_log;
    const RunResult clean = run(schedule.graph, algorithm(schedule.name),
                                {.cap_bits = schedule.options.cap_bits,
                                 .algorithm_options = schedule.options.algorithm_options},
                                &clean_log);
    const ClusterRun faulty =
        run_cluster(schedule.graph, algorithm(schedule.name), schedule.options, schedule.adversity);
    INFO(faulty.result.reason);
    REQUIRE(faulty.result.succeeded());
    REQUIRE(faulty.result.stats.transcript == clean.stats.transcript);
    REQUIRE(faulty.result.stats.bits == clean.stats.bits);
    REQUIRE(faulty.result.at_source == clean.at_source);
    REQUIRE(faulty.log.events == clean_log.events);
    total.kills += faulty.kills;
    total.torn_writes += faulty.torn_writes;
    total.resumes += faulty.resumes;
    total.result.stats.datagrams.add(faulty.result.stats.datagrams);
  }
  CHECK(static_cast<std::uint64_t>(total.kills) > schedules);
  CHECK(static_cast<std::uint64_t>(total.torn_writes) > schedules / 10);
  CHECK(static_cast<std::uint64_t>(total.resumes) > schedules / 10);
  for (const Incident incident :
       {Incident::asked_again, Incident::injected_drop, Incident::injected_duplicate,
        Incident::injected_corruption, Incident::injected_delay, Incident::unauthentic,
        Incident::stale}) {
    CHECK(total.result.stats.datagrams[incident] > schedules);
  }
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
  const RunOptions options{.faults = plan_of(graph, R"(links:
    - {between: [1, 0], one_way: true, drop: 0.5}
    - {drop: 0.25, delay_ms: 1.5})")};
  Observer nobody;
  const Job job(graph, algorithm("flood"), options, nobody);
  const FaultSchedule schedule(job);
  CHECK(schedule.on_link(VertexId{1}, VertexId{0}) == wire::LinkFaults{0.5, 0, 0, 1500});
  CHECK(schedule.on_link(VertexId{0}, VertexId{1}) == wire::LinkFaults{0.25, 0, 0, 1500});
}

TEST_CASE("what cannot be masked ends in time, and names what it waited for") {
  const auto reason_for = [](std::string_view yaml, const Adversity& adversity = {}) {
    const ClusterRun run = run_ring("heartbeat", yaml, {.timeout = 3s}, adversity);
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
             Mentions("its journal is damaged"));

  const std::string deaf = reason_for("links: [{between: [4, 5], one_way: true, drop: 1}]");
  CHECK_THAT(deaf, Mentions("before round 1"));
  CHECK_THAT(deaf, Mentions("vertex '4' at") && Mentions("vertex '5' at"));
}

TEST_CASE("a run that loses a daemon leaves a coloring that can be continued") {
  const topology::Graph graph = topology::random_regular(20, 5, 2);
  for (std::uint32_t round = 1; round < 300; round += 7) {
    CAPTURE(round);
    const FaultEvent crash{Kind::crash, std::to_string(round), {round % 20}, {}, false};
    const RunResult cut =
        run_cluster(graph, algorithm("adaptive"), {.faults = {.events = {crash}}, .daemons = 5}, {})
            .result;
    REQUIRE(topology::verify(graph, cut.coloring, 6).proper());
    if (round > 20) REQUIRE(cut.stats.uncolored_edges < graph.edges.size() / 2);
    REQUIRE(run(graph, algorithm("adaptive"), {.initial = cut.coloring}).succeeded());
  }
}

TEST_CASE("under a deadline a late message is lost, and counted") {
  const RunResult lost =
      run_ring("heartbeat", "events: [{round: 11, partition: [0]}]", {.round_deadline = 5ms})
          .result;
  CHECK(lost.outcome == Outcome::finished);
  CHECK(lost.stats.late_messages == 360);  // two links, both ways, in rounds 11 to 100

  const RunResult stuck = run_ring("patient", "events: [{round: 1, partition: [0]}]",
                                   {.max_active_rounds = 50, .round_deadline = 5ms})
                              .result;
  CHECK(stuck.outcome == Outcome::round_limit);
  CHECK(stuck.stats.active_rounds == 50);
}

TEST_CASE("gaps make no program throw or break the model") {
  std::uint64_t late = 0;
  std::uint64_t broken_epochs = 0;
  for (std::uint64_t seed = 1; seed <= 150; ++seed) {
    Schedule schedule(seed);
    if (seed % 5 == 0) schedule.name = "paper";
    if (schedule.name == "paper") schedule.options.algorithm_options.clear();
    CAPTURE(seed, schedule.name);
    schedule.options.faults.links = {{.drop = seed % 2 == 0 ? 0.02 : 0.2}};
    schedule.options.round_deadline = 400us;
    schedule.options.max_active_rounds = 600;
    const RunResult result =
        run_cluster(schedule.graph, algorithm(schedule.name), schedule.options, schedule.adversity)
            .result;
    INFO(result.reason);
    CHECK((result.outcome == Outcome::finished || result.outcome == Outcome::round_limit));
    if (schedule.name == "paper") broken_epochs += result.stats.events.at("broken_epochs");
    late += result.stats.late_messages;
  }
  CHECK(late > 1000);
  CHECK(broken_epochs > 0);
}

TEST_CASE("a daemon of another protocol or release is refused, and takes no seat") {
  struct LastOrder final : Switchboard {
    void send(ConnectionId /*connection*/, const wire::Order& sent) override { order = sent; }
    void hang_up(ConnectionId /*connection*/) override {}
    wire::Order order;
  } last;
  const topology::Graph graph = topology::path(2);
  const RunOptions options{.mode = Mode::remote};
  Observer nobody;
  const Job job(graph, algorithm("flood"), options, nobody);
  const Placement placement(job.network, 1);
  RunJournal journal(job, 1, nullptr);
  Conductor conductor(job, placement, journal, last, {});

  const std::string ours(release());
  conductor.received(ConnectionId{1}, wire::Hello{wire::protocol_version + 1, ours, {}}, {});
  CHECK_THAT(std::get<wire::Farewell>(last.order).reason, Mentions("with protocol 2"));
  conductor.received(ConnectionId{2}, wire::Hello{wire::protocol_version, "0.0.0", {}}, {});
  CHECK_THAT(std::get<wire::Farewell>(last.order).reason, Mentions("release '0.0.0'"));
  conductor.received(ConnectionId{3}, wire::Hello{wire::protocol_version, ours, {}}, {});
  CHECK(std::get<wire::Assignment>(last.order).hosted.size() == 2);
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
