// The controller's verdict on daemons whose reports do not agree, with the test as both daemons.
#include <deque>

#include "chromesh/coordinator/control/controller.hpp"
#include "chromesh/protocol/version.hpp"
#include "chromesh/topology/generators.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"

namespace chromesh::testing {
namespace {

using namespace coordinator;
using Messages = std::vector<wire::Listed>;

/// Daemon 0 has the vertices 0 and 1, and daemon 1 has 2 and 3. The links are 0 - 2 and 1 - 3.
struct TwoDaemons final : Connections, Observer {
  explicit TwoDaemons(bool has_deadline = false)
      : job(graph, algorithm("flood"), {.round_deadline = wire::Micros(has_deadline ? 1 : 0)}) {
    for (wire::Seat seat = 0; seat < 2; ++seat) {
      reply(seat, wire::Hello{wire::protocol_version,
                              std::string(release()),
                              seat,
                              {},
                              std::string(build_digest()),
                              executable_id()});
      reply(seat, wire::Ready{{{}, {}}});
    }
  }

  void send(ConnectionId connection, const wire::Order& order) override {
    const auto seat = static_cast<wire::Seat>(connection);
    if (const auto* given = std::get_if<wire::Assignment>(&order)) assignments[seat] = *given;
    if (const auto* request = std::get_if<wire::ListRequest>(&order))
      questions.emplace_back(seat, *request);
  }
  void hang_up(ConnectionId /*connection*/) override {}
  void reply(wire::Seat seat, const wire::Reply& reply) {
    controller.received(ConnectionId{seat}, reply, now);
  }

  wire::Report report(wire::Turn turn, wire::Seat seat, const Messages& sent,
                      const Messages& received) const {
    wire::Report report;
    report.turn = turn;
    report.waker = VertexId{2 * seat};
    const auto add = [&](std::vector<wire::Flow>& flows, const wire::Listed& message,
                         wire::Key wire::LinkSetup::* key) {
      flows.resize(1);
      ++flows[0].count;
      flows[0].digest += wire::digest(
          assignments[seat].hosted[raw(message.end.vertex) % 2].links[0].*key, message.bits);
    };
    for (const wire::Listed& message : sent) {
      add(report.sent, message, &wire::LinkSetup::send_key);
      count(report.sizes, message.bits);
    }
    for (const wire::Listed& message : received)
      add(report.received, message, &wire::LinkSetup::receive_key);
    return report;
  }

  /// Daemon 0 sends in round 1 and daemon 1 receives in round 2. Each lists what it has reported.
  RunResult exchange(const Messages& sent, const Messages& received,
                     const Messages* listed = nullptr) {
    reply(0, report(2, 0, sent, {}));
    reply(1, report(2, 1, {}, {}));
    reply(1, report(3, 1, {}, received));
    for (const auto& [seat, request] : questions) {
      reply(seat, wire::Listing{request, seat == 0           ? sent
                                         : listed != nullptr ? *listed
                                                             : received});
    }
    return finish();
  }

  RunResult finish() {
    for (wire::Seat seat = 0; seat < 2; ++seat)
      reply(seat, wire::Outputs{{{}, {}}, {}, {}, {}, {}});
    REQUIRE(controller.done());
    return controller.finish();
  }

  std::array<wire::Assignment, 2> assignments;
  std::deque<std::pair<wire::Seat, wire::ListRequest>> questions;
  wire::Micros now{};
  topology::Graph graph = topology::numbered_graph(4, {{0, 2}, {1, 3}});
  Job job;
  Placement placement{job.network, 2, {0, 0, 1, 1}};
  RunJournal journal{job, {2}, nullptr, *this};
  Controller controller{job, {}, placement, journal, *this, *this, now};
};

wire::Listed at(std::uint32_t vertex, std::uint32_t bits) {
  return {{VertexId{vertex}, Port{0}}, bits};
}

TEST_CASE("ends that agree are never asked for a list") {
  TwoDaemons daemons;
  const RunResult result = daemons.exchange({at(0, 7), at(1, 9)}, {at(3, 9), at(2, 7)});
  CHECK(result.succeeded());
  CHECK(result.stats.bits == 16);
  CHECK(daemons.questions.empty());
}

TEST_CASE("ends that disagree are named by round, link and size") {
  const auto verdict = [](const Messages& sent, const Messages& received, bool has_deadline) {
    TwoDaemons daemons(has_deadline);
    const RunResult result = daemons.exchange(sent, received);
    CHECK(daemons.questions.size() == 2);
    CHECK(result.outcome == Outcome::model_violated);
    return result.reason;
  };
  const bool has_deadline = GENERATE(false, true);
  CHECK(verdict({at(0, 7)}, {at(2, 33)}, has_deadline) ==
        "round 2: the ends of link '0' -> '2' disagree: 7 bits were sent, 33 received");
  // The counts and the sums of the sizes agree here.
  CHECK_THAT(verdict({at(0, 7), at(1, 9)}, {at(2, 9), at(3, 7)}, has_deadline),
             Mentions("'0' -> '2' disagree: 7 bits were sent, 9 received"));
  CHECK_THAT(verdict({at(1, 7)}, {at(2, 7)}, has_deadline),
             Mentions("'0' -> '2' disagree: nothing was sent, 7 bits received"));
  CHECK_THAT(verdict({at(0, 7)}, {at(2, 7), at(3, 1)}, has_deadline),
             Mentions("'1' -> '3' disagree: nothing was sent, 1 bits received"));
  CHECK_THAT(verdict({at(0, 7), at(1, 9)}, {at(3, 8)}, true),
             Mentions("9 bits were sent, 8 received"));
  CHECK_THAT(verdict({at(0, 7), at(1, 9)}, {at(2, 7)}, false),
             Mentions("9 bits were sent, none received"));
  CHECK_THAT(verdict({at(0, 7)}, {}, false), Mentions("7 bits were sent, none received"));
}

TEST_CASE("under a deadline, what is missing of a flow is late") {
  const bool one_arrives = GENERATE(true, false);
  const Messages received = one_arrives ? Messages{at(3, 9)} : Messages{};
  TwoDaemons daemons(true);
  const RunResult result = daemons.exchange({at(0, 7), at(1, 9)}, received);
  CHECK(result.outcome == Outcome::finished);
  CHECK(result.stats.late_messages == 2 - received.size());
  CHECK(daemons.questions.size() == (one_arrives ? 2 : 0));
}

TEST_CASE("a list that belies its own report, or names other links, does not pass") {
  const Messages matching{at(2, 7)};
  const RunResult belied = TwoDaemons().exchange({at(0, 7)}, {at(2, 8)}, &matching);
  CHECK(belied.outcome == Outcome::model_violated);
  CHECK_THAT(belied.reason, Mentions("report different messages between them"));

  const Messages foreign{at(0, 7)};
  CHECK_THAT(TwoDaemons().exchange({at(0, 7)}, {at(2, 8)}, &foreign).reason,
             Mentions("broke the protocol with news of a vertex that it does not host"));
}

TEST_CASE("the cap is enforced on a daemon that reports no breach") {
  TwoDaemons daemons;
  daemons.reply(0, daemons.report(2, 0, {at(1, 33)}, {}));
  daemons.reply(1, daemons.report(2, 1, {}, {}));
  for (const auto& [seat, request] : daemons.questions)
    daemons.reply(seat, wire::Listing{request, {at(1, 33)}});
  const RunResult result = daemons.finish();
  CHECK(result.outcome == Outcome::model_violated);
  CHECK_THAT(result.reason, Mentions("round 1: ") && Mentions("33 bits, above the cap of 32"));
}

}  // namespace
}  // namespace chromesh::testing
