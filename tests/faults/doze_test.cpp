#include "chromesh/node/daemon/host.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"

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
  const auto host = [&] { return Host(assignment, testing::algorithm("flood"), nowhere); };
  REQUIRE(host().can_doze());

  SECTION("not with a round deadline") {
    assignment.deadline_micros = 1000;
    CHECK_FALSE(host().can_doze());
  }
  SECTION("not with a faulty link") {
    assignment.hosted[0].links[0].faults.drop = 0.01F;
    CHECK_FALSE(host().can_doze());
  }
  SECTION("not as a hub") {
    assignment.hosted[0].links.resize(40);
    CHECK_FALSE(host().can_doze());
  }
  SECTION("not with a second vertex") {
    assignment.hosted.push_back({VertexId{1}, {}, {}});
    CHECK_FALSE(host().can_doze());
  }
  SECTION("not while it owes a report") {
    Host called = host();
    called.open({wire::probe_turn + 1, first_round, {VertexId{0}}, {}, {}}, {});
    CHECK_FALSE(called.can_doze());
    REQUIRE(called.advance({}));
    CHECK(called.can_doze());
  }
  SECTION("never again once it has been asked for a message") {
    Host asked = host();
    wire::Bytes request;
    wire::seal({wire::probe_turn, true, 1}, Port{0}, {}, request);
    asked.receive(0, request, {});
    CHECK_FALSE(asked.can_doze());
  }
}

}  // namespace
}  // namespace chromesh::daemon
