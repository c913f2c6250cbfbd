// The controller alone, with the test as its one daemon.
#include "chromesh/coordinator/control/controller.hpp"

#include "chromesh/protocol/version.hpp"
#include "chromesh/topology/generators.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"

namespace chromesh::testing {
namespace {

using namespace coordinator;

struct Desk final : Connections, Observer {
  explicit Desk(const AlgorithmEntry& entry, const JobOptions& options = {})
      : job(graph, entry, options) {}

  void send(ConnectionId /*connection*/, const wire::Order& sent) override { order = sent; }
  void hang_up(ConnectionId /*connection*/) override {}
  std::string origin(ConnectionId /*connection*/) const override { return "somewhere"; }
  void note(const std::string& line) override { notes.push_back(line); }

  void greet(const wire::Hello& hello) {
    controller.received(ConnectionId{++connections}, hello, now);
  }
  void reply(const wire::Reply& reply) {
    controller.received(ConnectionId{connections}, reply, now);
  }
  void wait_until_it_gives_up() {
    while (controller.running()) controller.tick(now += std::chrono::milliseconds(250));
  }

  wire::Order order;
  std::vector<std::string> notes;
  std::uint64_t connections = 0;
  wire::Micros now{};
  topology::Graph graph = topology::path(2);
  Job job;
  Placement placement{job.network, 1};
  RunJournal journal{job, {1}, nullptr, *this};
  Controller controller{job, {.remote = true}, placement, journal, *this, *this, now};
};

wire::Hello our_hello() {
  return {wire::protocol_version,      std::string(release()), 0, {},
          std::string(build_digest()), executable_id()};
}

TEST_CASE("a daemon of another protocol, release or build is named, and takes no seat") {
  Desk desk(algorithm("adaptive"));
  wire::Hello hello = our_hello();
  std::string cause;
  SECTION("protocol") {
    ++hello.protocol;
    cause = "with protocol 3";
  }
  SECTION("release") {
    hello.release = "0.0.0";
    cause = "release '0.0.0'";
  }
  SECTION("build") {
    hello.build = "0123456789abcdef";
    cause = "it is build '0123456789abcdef'";
  }
  desk.greet(hello);
  CHECK_THAT(std::get<wire::Farewell>(desk.order).reason, Mentions(cause));
  CHECK_THAT(desk.notes.at(0), Mentions("refused daemon 0 (vertex '0' and 1 more) from somewhere"));
  desk.greet(our_hello());
  CHECK(std::get<wire::Assignment>(desk.order).hosted.size() == 2);
  desk.wait_until_it_gives_up();
  CHECK_THAT(desk.controller.finish().reason, Mentions(cause));
}

TEST_CASE("another executable is warned of once, and only if it runs a user's own algorithm") {
  const auto warnings = [](const AlgorithmEntry& entry, const std::string& executable) {
    Desk desk(entry);
    wire::Hello hello = our_hello();
    hello.executable = executable;
    desk.greet(hello);
    desk.greet(hello);
    CHECK(std::holds_alternative<wire::Assignment>(desk.order));
    return desk.notes;
  };
  AlgorithmEntry namesake = algorithm("flood");
  namesake.name = "adaptive";
  namesake.summary = algorithm("adaptive").summary;
  CHECK(warnings(algorithm("adaptive"), "f00d").empty());
  CHECK(warnings(algorithm("flood"), executable_id()).empty());
  CHECK(warnings(namesake, "f00d").size() == 1);
  CHECK_THAT(warnings(algorithm("flood"), "f00d").at(0),
             Mentions("from somewhere runs executable 'f00d'"));
}

TEST_CASE("lost packets are suspected only when a datagram is overdue for no known reason") {
  const auto suspects = [](const FaultPlan& plan, const std::function<void(Desk&)>& ending) {
    Desk desk(algorithm("flood"), {.faults = plan});
    desk.greet(our_hello());
    desk.reply(wire::Ready{{{}, {}}});
    ending(desk);
    while (!desk.controller.done())
      desk.controller.tick(desk.now += std::chrono::milliseconds(250));
    CHECK(desk.controller.finish().outcome == Outcome::stalled);
    return desk.controller.packets_went_missing();
  };
  const auto overdue = [](Desk& desk) {
    desk.wait_until_it_gives_up();
    desk.reply(wire::Outputs{{{}, {}}, {}, {{VertexId{0}, Port{0}}}, {}, {}});
  };
  CHECK(suspects({}, overdue));
  CHECK_FALSE(suspects({.links = {{.drop = 1}}}, overdue));
  CHECK_FALSE(suspects({.events = {{FaultEvent::Kind::partition, "1", {0}}}}, overdue));
  CHECK_FALSE(suspects({}, [](Desk& desk) { desk.wait_until_it_gives_up(); }));
  CHECK_FALSE(suspects({}, [](Desk& desk) { desk.reply(Failure{"the disk is full", {}}); }));
  CHECK_FALSE(suspects({}, [](Desk& desk) { desk.controller.lost(0, "was killed", desk.now); }));
}

}  // namespace
}  // namespace chromesh::testing
