// Mode `virtual`, on cases whose times can be worked out by hand.
#include <sstream>

#include "chromesh/coordinator/tools/report/timings.hpp"
#include "chromesh/topology/generators.hpp"
#include "faults/plans.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/run.hpp"

namespace chromesh::testing {
namespace {

using namespace coordinator;

/// What an order and its report take beyond the plan.
constexpr double control_seconds = 0.0002;

struct Timed final : Observer {
  Timed(const topology::Graph& graph, std::string_view yaml, std::string_view name = "heartbeat",
        JobOptions options = {}, std::uint32_t daemons = 0) {
    options.faults = plan_of(graph, yaml);
    std::ostringstream out;
    TimingsWriter writer(out);
    result = solve(graph, algorithm(name), options,
                   {.mode = Mode::virtual_time, .daemons = daemons}, {this, &writer});
    timings = out.str();
  }
  void round(const RoundRecord& record) override { rounds.push_back(record); }

  Checked result;
  const RunStats& stats = result.stats;
  std::vector<RoundRecord> rounds;
  std::string timings;
};

Approx exactly(double seconds) { return Approx(seconds).margin(1e-9).epsilon(0); }

constexpr std::string_view every_fault = R"(
  seed: 5
  links: [{delay_ms: 10, jitter_ms: 3, jitter_shape: lognormal, drop: 0.05, duplicate: 0.05,
           corrupt: 0.02, burst: {enter: 0.02, leave: 0.3}, rate_kbit: 256}]
  control: {at: 0, delay_ms: 1}
  vertices: [{vertex: 3, step_ms: 5}]
  events: [{round: 2, crash: 1}, {round: 3, pause: 2, for_ms: 300},
           {round: 4, partition: [0, 1], for_ms: 900}])";

TEST_CASE("virtual time masks every fault, and a seed fixes every timestamp") {
  const topology::Graph graph = topology::complete(9);
  const std::uint32_t daemons = GENERATE(0U, 3U);
  const Timed first(graph, every_fault, "adaptive", {}, daemons);
  REQUIRE(first.result.succeeded());
  CHECK(first.stats.transcript == solve(graph, algorithm("adaptive")).stats.transcript);
  CHECK(first.stats.restarts == 1);
  CHECK(first.stats.retransmissions > 0);
  CHECK(first.timings == Timed(graph, every_fault, "adaptive", {}, daemons).timings);
  // On any machine.
  CHECK(first.stats.network_seconds == exactly(daemons == 0 ? 9.028658 : 11.041201));

  std::string reseeded(every_fault);
  reseeded.replace(reseeded.find('5'), 1, "6");
  CHECK(first.timings != Timed(graph, reseeded, "adaptive", {}, daemons).timings);

  const auto& [control, links, resends, computing] = first.stats.split;
  CHECK(std::min({control, links, resends, computing}) > 0);
  CHECK(control + links + resends + computing == exactly(first.stats.network_seconds));
  CHECK(first.stats.barrier_free_seconds < first.stats.network_seconds);
}

TEST_CASE("delay alone causes no resends") {
  const auto yaml = GENERATE(
      "links: [{delay_ms: 50}]", "links: [{delay_ms: 5000}]",
      "links: [{delay_ms: 1}, {between: [0, 1], one_way: true, delay_ms: 80}]",
      "links: [{jitter_ms: 40}]", "links: [{rate_kbit: 1}]",
      "vertices: [{vertex: 2, step_ms: 700}]", "{links: [{delay_ms: 20}], control: {at: 0}}");
  const Timed run(topology::complete(6), yaml, "adaptive", {}, GENERATE(0U, 2U));
  CAPTURE(yaml);
  CHECK(run.result.succeeded());
  CHECK(run.stats.network_seconds > 0.05);
  CHECK(run.stats.retransmissions == 0);
}

TEST_CASE("a round takes the longer of its links and its control path") {
  const topology::Graph ring = topology::cycle(5);
  const RoundRecord by_control =
      Timed(ring, "{links: [{delay_ms: 15}], control: {delay_ms: 10}}").rounds[9];
  CHECK(by_control.round_seconds == exactly(0.020 + control_seconds));
  CHECK(by_control.split.control == exactly(by_control.round_seconds));
  CHECK(by_control.barrier_free_seconds == exactly(0.015));

  const RoundRecord by_links =
      Timed(ring, "{links: [{delay_ms: 50}], control: {delay_ms: 10}}").rounds[9];
  CHECK(by_links.round_seconds == exactly(0.050));
  CHECK(by_links.split.links == exactly(0.030 - control_seconds));
  CHECK(by_links.barrier_free_seconds == exactly(0.050));
}

TEST_CASE("a slow vertex or link is named as the last, wherever it is hosted") {
  const topology::Graph ring = topology::cycle(6);
  const std::uint32_t daemons = GENERATE(0U, 1U, 2U);
  const Timed vertex(ring, "vertices: [{step_ms: 1}, {vertex: 4, step_ms: 5}]", "heartbeat", {},
                     daemons);
  CHECK(vertex.stats.split.computing == exactly(101 * 0.005));
  CHECK(vertex.stats.barrier_free_seconds == exactly(101 * 0.005));
  CHECK(vertex.stats.holdups.at(0).last == Last{VertexId{4}});
  CHECK(vertex.stats.holdups.at(0).rounds == 101);

  const Timed link(ring, "links: [{between: [2, 1], one_way: true, delay_ms: 30}]", "heartbeat", {},
                   daemons);
  CHECK(link.stats.holdups.at(0).last == Last{VertexId{1}, VertexId{2}});
  CHECK_THAT(link.timings, Mentions(",1,2,0.200,29.800,0.000,0.000,"));
  // A chain of messages can take the slow direction only every other round.
  CHECK(link.stats.barrier_free_seconds == exactly(50 * 0.030));
}

TEST_CASE("without the barrier, a slow link that nobody else waits for costs only itself") {
  const topology::Graph graph{{"0", "1", "2", "3"}, {{0, 1}, {2, 3}}};
  const Timed run(graph, "{links: [{between: [0, 1], delay_ms: 7}], control: {delay_ms: 20}}");
  CHECK(run.stats.barrier_free_seconds == exactly(100 * 0.007));
  CHECK(run.stats.network_seconds == exactly(101 * (0.040 + control_seconds)));
}

TEST_CASE("the plan's resend timer decides what a loss costs") {
  const auto after_one_loss = [](const std::string& timer) {
    const Timed run(topology::path(2), "{links: [{delay_ms: 10" + timer +
                                           "}], events: [{round: 1, partition: [0], for_ms: 1}]}");
    CHECK(run.stats.retransmissions == 2);
    CHECK(run.rounds[1].split.resends == exactly(run.stats.split.resends));
    return run.stats.split.resends;
  };
  // The timer, and then a round trip.
  CHECK(after_one_loss(", resend_ms: 25") == exactly(0.025 + 0.020));
  CHECK(after_one_loss(", resend_ms: 400") == exactly(0.400 + 0.020));
  CHECK(after_one_loss("") == exactly(0.042 + 0.020));
}

TEST_CASE("deadlines, timeouts and dead daemons work on the simulated clock") {
  const topology::Graph ring = topology::cycle(4);
  const Timed late(ring, "links: [{between: [0, 1], delay_ms: 900}]", "heartbeat",
                   {.round_deadline = std::chrono::milliseconds(8)});
  CHECK(late.stats.late_messages == 200);
  CHECK(late.rounds[5].round_seconds == exactly(0.008 + control_seconds));

  const Timed stalled(ring, "links: [{between: [0, 1], drop: 1}]");
  CHECK_THAT(stalled.result.reason, Mentions("gave up after 30 s") && Mentions("link '0' -> '1'"));
  CHECK(stalled.stats.network_seconds == Approx(30).margin(0.25));

  const Timed dead(ring,
                   "{control: {delay_ms: 5000}, events: [{round: 3, crash: 2, restart: false}]}");
  CHECK_THAT(dead.result.reason,
             Mentions("round 3: daemon 2 (vertex '2') crashed with no restart"));
  CHECK(dead.result.heard == std::vector{true, true, false, true});
}

}  // namespace
}  // namespace chromesh::testing
