// A daemon alone, with the test as its coordinator and its neighbor.
#include "chromesh/node/daemon/daemon.hpp"

#include "chromesh/protocol/datagram.hpp"
#include "chromesh/protocol/version.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"

namespace chromesh::daemon {
namespace {

struct ReportCounter final : Environment {
  void reply(const wire::Reply& reply) override {
    if (std::holds_alternative<wire::Report>(reply)) ++reports;
  }
  std::vector<wire::Endpoint> open_sockets(const wire::Assignment& /*assignment*/) override {
    return {{}};
  }
  std::optional<KeptJournal> find_journal(std::uint64_t /*run*/,
                                          std::optional<wire::Seat> /*seat*/) override {
    return {};
  }
  std::unique_ptr<wire::Storage> create_journal(std::uint64_t /*run*/,
                                                wire::Seat /*seat*/) override {
    return {};
  }
  void transmit(Local /*from*/, const wire::Endpoint& /*to*/, wire::ByteView /*bytes*/) override {}
  Micros now() const override { return {}; }
  std::unique_ptr<wire::Storage> create_temporary_file() override { return {}; }
  void crash() override {}
  void pause(Micros /*duration*/) override {}
  void log(const std::string& /*line*/) override {}

  int reports = 0;
};

TEST_CASE("a daemon that is back on a new connection reports only when it is asked again") {
  const wire::Open open{3, {0, 2}, {{0, 1}}};
  const wire::Assignment assignment{.algorithm = "flood",
                                    .vertices = 2,
                                    .max_degree = 1,
                                    .cap_bits = 32,
                                    .options = {},
                                    .hosted = {{VertexId{0}, {}, {wire::LinkSetup{}}}},
                                    .latest_turn = open.turn,
                                    .peers = 1};
  ReportCounter environment;
  const std::vector algorithms{testing::algorithm("flood")};
  Daemon daemon(environment, algorithms, 0);
  const auto join = [&] {
    daemon.obey(wire::Greeting{wire::protocol_version, 1}, {});
    daemon.obey(assignment, {});
  };
  join();
  daemon.obey(open, {});
  daemon.advance({});
  daemon.disconnected();
  join();

  wire::Bytes awaited;
  wire::encode_datagram({open.turn, false, 0}, Port{0}, {}, awaited);
  daemon.receive(0, awaited, {});
  daemon.advance({});
  CHECK(environment.reports == 0);
  daemon.obey(open, {});
  daemon.advance({});
  CHECK(environment.reports == 1);
}

}  // namespace
}  // namespace chromesh::daemon
