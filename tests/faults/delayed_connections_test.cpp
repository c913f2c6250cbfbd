// The planned delays of the control path, with the test as the clock and the connections.
#include "chromesh/coordinator/control/delayed_connections.hpp"

#include "support/catch.hpp"

namespace chromesh::testing {
namespace {

using namespace coordinator;
using namespace std::chrono_literals;

struct SlowPath : Connections {
  explicit SlowPath(bool shared_cores = false) : delayed(*this, now, shared_cores) {
    delayed.slow_down(line, {10ms, 20ms});
  }

  void send(ConnectionId /*connection*/, const wire::Order& order) override {
    sent.push_back(order);
  }
  void hang_up(ConnectionId /*connection*/) override {}

  bool hold(wire::Reply reply) { return delayed.hold(line, reply); }

  /// Whether a reply comes out then.
  bool release_at(wire::Micros time) {
    now = time;
    return delayed.release().has_value();
  }

  static constexpr ConnectionId line{7};
  wire::Micros now{};
  DelayedConnections delayed;
  std::vector<wire::Order> sent;
};

TEST_CASE_METHOD(SlowPath, "orders and replies are each held for their direction's delay") {
  delayed.send(ConnectionId{8}, wire::Open{});
  CHECK(sent.size() == 1);
  delayed.send(line, wire::Open{});
  CHECK_FALSE(release_at(9999us));
  CHECK(sent.size() == 1);
  CHECK_FALSE(release_at(10ms));
  CHECK(sent.size() == 2);
  now = 11ms;
  REQUIRE(hold(wire::Report{}));
  CHECK_FALSE(release_at(30999us));
  CHECK(release_at(31ms));
  CHECK(delayed.next_due() == wire::forever);
}

TEST_CASE_METHOD(SlowPath, "a report makes up for its order's lateness, if that held it up") {
  const auto [late, waited, due] = GENERATE(table<wire::Micros, wire::Micros, wire::Micros>(
      {{3ms, 0ms, 117ms}, {3ms, 1ms, 118ms}, {3ms, 5ms, 120ms}, {50ms, 0ms, 100ms}}));
  delayed.send(line, wire::Open{});
  release_at(10ms + late);
  now = 100ms;
  wire::Report report;
  report.spent.links = waited;
  REQUIRE(hold(report));
  CHECK(delayed.next_due() == due);
}

TEST_CASE("a local daemon's wait for a core is covered by the delay, but no work and no pause") {
  SlowPath path(/*shared_cores=*/true);
  const bool paused = GENERATE(false, true);
  if (paused) path.delayed.send(path.line, wire::Fault{wire::FaultKind::pause, 2ms, {}});
  path.delayed.send(path.line, wire::Open{});
  while (path.delayed.next_due() != wire::forever) path.release_at(10ms);
  path.now = 15ms;
  wire::Report report;
  report.spent.computing = 3ms;
  REQUIRE(path.hold(report));
  CHECK(path.delayed.next_due() == (paused ? 35ms : 33ms));
}

TEST_CASE_METHOD(SlowPath, "a report that makes up time overtakes no earlier reply") {
  delayed.send(line, wire::Open{});
  release_at(15ms);
  REQUIRE(hold(wire::Overdue{}));
  REQUIRE(hold(wire::Report{}));
  REQUIRE(delayed.next_due() == 35ms);
  now = 35ms;
  CHECK(std::holds_alternative<wire::Overdue>(delayed.release().value().second));
  CHECK(std::holds_alternative<wire::Report>(delayed.release().value().second));
}

TEST_CASE_METHOD(SlowPath, "the end of the delays loses no message that is still of use") {
  delayed.send(line, wire::Open{});
  REQUIRE(hold(wire::Report{}));
  SECTION("the order to gather") {
    delayed.send(line, wire::Gather{});
    REQUIRE(sent.size() == 2);
    CHECK(std::holds_alternative<wire::Open>(sent[0]));
    CHECK_FALSE(hold(wire::Outputs{}));
    CHECK(delayed.end_delays(line).size() == 1);
  }
  SECTION("a daemon's failure") {
    CHECK_FALSE(hold(Failure{}));
    CHECK(delayed.end_delays(line).size() == 1);
  }
  SECTION("a farewell") {
    delayed.send(line, wire::Farewell{});
    delayed.hang_up(line);
    REQUIRE(sent.size() == 1);
    CHECK(std::holds_alternative<wire::Farewell>(sent[0]));
  }
  sent.clear();
  while (delayed.next_due() != wire::forever) CHECK_FALSE(release_at(1s));
  CHECK(sent.empty());
}

}  // namespace
}  // namespace chromesh::testing
