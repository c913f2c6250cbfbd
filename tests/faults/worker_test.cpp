#include "chromesh/node/daemon/worker.hpp"
#include "chromesh/protocol/memory_storage.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"

#include "chromesh/protocol/datagram.hpp"

namespace chromesh::daemon {
namespace {

struct Nowhere final : Transport {
  void transmit(Local /*from*/, const wire::Endpoint& /*to*/, wire::ByteView /*bytes*/) override {}
  Micros now() const override { return {}; }
};

TEST_CASE("a daemon leaves its socket unwatched only while nobody can be waiting for it") {
  wire::Assignment assignment{.algorithm = "flood",
                              .vertices = 99,
                              .max_degree = 40,
                              .cap_bits = 32,
                              .options = {},
                              .hosted = {{VertexId{0}, {}, {wire::LinkSetup{}}}},
                              .peers = 1};
  Nowhere nowhere;
  const auto worker = [&] { return Worker(assignment, testing::algorithm("flood"), nowhere, {}); };
  REQUIRE(worker().can_defer_datagrams());

  SECTION("not with a round deadline") {
    assignment.deadline_micros = 1000;
    CHECK_FALSE(worker().can_defer_datagrams());
  }
  SECTION("not with a faulty link") {
    assignment.link_faults[0].drop = 0.01F;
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
    called.open({wire::probe_turn + 1, first_round}, {});
    CHECK_FALSE(called.can_defer_datagrams());
    REQUIRE(called.advance({}));
    CHECK(called.can_defer_datagrams());
  }
  SECTION("never again once it has been asked for a message") {
    Worker asked = worker();
    wire::Bytes request;
    wire::encode_datagram({wire::probe_turn, true, 1}, Port{0}, {}, request);
    asked.links().receive(0, request, {});
    CHECK_FALSE(asked.can_defer_datagrams());
  }
}

TEST_CASE("a daemon asks for a list only when a count does not tell it the links") {
  const std::uint32_t count = GENERATE(1U, 2U, 3U);
  const wire::Assignment assignment{.algorithm = "flood",
                                    .vertices = 9,
                                    .max_degree = 3,
                                    .cap_bits = 32,
                                    .options = {},
                                    .hosted = {{VertexId{1}, {}, std::vector<wire::LinkSetup>(3)}},
                                    .peers = 1};
  Nowhere nowhere;
  Worker worker(assignment, testing::algorithm("flood"), nowhere, {});
  worker.open({2, first_round, {{0, count}}}, {});
  CHECK_FALSE(worker.advance({}));

  const wire::Reply* reply = worker.advance(worker.next_due());
  CHECK((reply != nullptr) == (count < 3));
  CHECK(worker.outputs().missing.size() == (count < 3 ? 0 : 3));
  if (!reply) return;
  CHECK(std::get<wire::Overdue>(*reply).peers == std::vector<wire::Peer>{0});
  worker.await({2, {{VertexId{1}, Port{2}}}}, {});
  CHECK(worker.outputs().missing == std::vector<wire::LinkEnd>{{VertexId{1}, Port{2}}});
}

/// Takes so many writes, and then only a part of the next.
class SmallDisk final : public wire::MemoryStorage {
 public:
  SmallDisk(wire::Bytes& bytes, int writes) : MemoryStorage(bytes), writes_(writes) {}
  void append(wire::ByteView bytes) override {
    MemoryStorage::append(writes_ > 0 ? bytes : bytes.first(5));
    if (writes_-- <= 0) throw wire::JournalError("the disk is full");
  }

 private:
  int writes_;
};

TEST_CASE("a log goes to its file, and is whole even if that is missing or full") {
  const int writes = GENERATE(-1, 2, 1000);
  wire::Bytes file;
  Spool spool([&]() -> std::unique_ptr<wire::Storage> {
    if (writes < 0) throw wire::JournalError("no folder for it");
    return std::make_unique<SmallDisk>(file, writes);
  });
  wire::Bytes expected;
  for (std::uint32_t tick = 1; tick < 4000; ++tick) {
    const wire::LogEntry entry{{0, tick}, {{VertexId{tick}, {tick}}}};
    spool.add(entry);
    const wire::Bytes encoded = wire::encode_log_entry(entry);
    wire::append_number(expected, static_cast<std::uint32_t>(encoded.size()));
    wire::append(expected, encoded);
  }
  REQUIRE(spool.size() > 8 * Spool::buffer_bytes);
  CHECK((spool.size() - file.size() < Spool::buffer_bytes) == (writes == 1000));
  CHECK(file.empty() == (writes < 0));
  wire::Bytes read;
  while (read.size() < spool.size()) wire::append(read, spool.read({read.size(), 7777}).bytes);
  CHECK((read == expected));
  CHECK_THROWS_AS(spool.read({read.size(), 1}), wire::ProtocolError);
}

}  // namespace
}  // namespace chromesh::daemon
