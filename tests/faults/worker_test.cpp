#include "chromesh/node/daemon/worker.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"

#include "chromesh/protocol/datagram.hpp"

namespace chromesh::daemon {
namespace {

struct Nowhere final : Transport {
  void transmit(Local /*from*/, const wire::Endpoint& /*to*/, wire::ByteView /*bytes*/) override {}
};

TEST_CASE("a daemon leaves its socket unwatched only while nobody can be waiting for it") {
  wire::Assignment assignment{.algorithm = "flood",
                              .vertices = 99,
                              .max_degree = 40,
                              .cap_bits = 32,
                              .options = {},
                              .hosted = {{VertexId{0}, {}, {wire::LinkSetup{}}}}};
  Nowhere nowhere;
  const auto worker = [&] { return Worker(assignment, testing::algorithm("flood"), nowhere); };
  REQUIRE(worker().can_defer_datagrams());

  SECTION("not with a round deadline") {
    assignment.deadline_micros = 1000;
    CHECK_FALSE(worker().can_defer_datagrams());
  }
  SECTION("not with a faulty link") {
    assignment.hosted[0].links[0].faults.drop = 0.01F;
    CHECK_FALSE(worker().can_defer_datagrams());
  }
  SECTION("not as a hub") {
    assignment.hosted[0].links.resize(40);
    CHECK_FALSE(worker().can_defer_datagrams());
  }
  SECTION("not with a second vertex") {
    assignment.hosted.push_back({VertexId{1}, {}, {}});
    CHECK_FALSE(worker().can_defer_datagrams());
  }
  SECTION("not while it owes a report") {
    Worker called = worker();
    called.open({wire::probe_turn + 1, first_round, {VertexId{0}}, {}, {}}, {});
    CHECK_FALSE(called.can_defer_datagrams());
    REQUIRE(called.advance({}));
    CHECK(called.can_defer_datagrams());
  }
  SECTION("never again once it has been asked for a message") {
    Worker asked = worker();
    wire::Bytes request;
    wire::encode_datagram({wire::probe_turn, true, 1}, Port{0}, {}, request);
    asked.receive(0, request, {});
    CHECK_FALSE(asked.can_defer_datagrams());
  }
}

}  // namespace
}  // namespace chromesh::daemon
