#include <fstream>
#include <random>

#include "chromesh/protocol/datagram.hpp"
#include "chromesh/protocol/secure_channel.hpp"
#include "chromesh/protocol/text.hpp"
#include "support/catch.hpp"
#include "support/memory_storage.hpp"

namespace chromesh::wire {
namespace {

using testing::MemoryStorage;

Bits some_bits(std::size_t count) {
  Bits bits;
  while (bits.size() < count) bits.append(bits.size() % 3 == 0 ? 1 : 0, 1);
  return bits;
}

std::vector<Record> records_in(Bytes& bytes) {
  Journal journal(std::make_unique<MemoryStorage>(bytes));
  std::vector<Record> records;
  while (std::optional<Record> record = journal.next()) records.push_back(std::move(*record));
  return records;
}

Bytes fixture(const std::string& name) {
  std::ifstream in(CHROMESH_SOURCE_DIR "/tests/runtime/fixtures/" + name, std::ios::binary);
  return {std::istreambuf_iterator<char>(in), {}};
}

void carry(SecureChannel& from, SecureChannel& to) {
  Bytes bytes;
  from.take_output(bytes);
  to.feed(bytes);
}

TEST_CASE("the transcript covers round, link and payload, in any order") {
  const auto one = [](Round round, std::uint32_t sender, std::uint32_t port, const Bits& payload) {
    Transcript transcript;
    transcript.add(round, VertexId{sender}, Port{port}, payload);
    return transcript;
  };
  Bits long_other = some_bits(999);
  long_other.append(0, 1);
  const std::vector<Transcript> all{
      one({0, 1}, 0, 0, {}),           one({0, 2}, 0, 0, {}),
      one({1, 1}, 0, 0, {}),           one({0, 1}, 1, 0, {}),
      one({0, 1}, 0, 1, {}),           one({0, 1}, 0, 0, some_bits(1)),
      one({0, 1}, 0, 0, some_bits(2)), one({0, 1}, 0, 0, some_bits(1000)),
      one({0, 1}, 0, 0, long_other)};
  Transcript forward;
  Transcript backward;
  for (std::size_t i = 0; i < all.size(); ++i) {
    CHECK(std::ranges::count(all, all[i]) == 1);
    forward.add(all[i]);
    backward.add(all[all.size() - 1 - i]);
  }
  CHECK(forward == backward);
}

// The codes are those of `openssl mac SIPHASH`.
TEST_CASE("the MAC is SipHash-2-4") {
  const Key key{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  CHECK(mac(key, {}) == Key{0xa3, 0x81, 0x7f, 0x04, 0xba, 0x25, 0xa8, 0xe6, 0x6d, 0xf6, 0x72, 0x14,
                            0xc7, 0x55, 0x02, 0x93});
  CHECK(mac(key, Bytes{0}) == Key{0xda, 0x87, 0xc1, 0xd8, 0x6b, 0x99, 0xaf, 0x44, 0x34, 0x76, 0x59,
                                  0x11, 0x9b, 0x22, 0xfc, 0x45});
}

TEST_CASE("a datagram opens only whole, and only with its key") {
  const Key key = random_key();
  for (const std::uint32_t size : {0U, 1U, 64U, 65U, max_cap_bits + 1}) {
    Bytes bytes;
    seal({9, false, 1234, some_bits(size)}, Port{5}, key, bytes);
    CHECK(claimed_port(bytes, std::clamp(size, min_cap_bits, max_cap_bits)) == Port{5});
    const std::optional<Datagram> opened = unseal(bytes, key);
    REQUIRE(opened);
    CHECK(
        (opened->turn == 9 && opened->stamp_micros == 1234 && opened->payload == some_bits(size)));
    CHECK_FALSE(unseal(bytes, random_key()));

    for (std::size_t i = 0; i < bytes.size(); ++i) {
      REQUIRE_FALSE(unseal(ByteView(bytes).first(i), key));
      bytes[i] ^= 1;
      REQUIRE_FALSE(unseal(bytes, key));
      bytes[i] ^= 1;
    }
  }
  // With its UDP and IPv6 headers it must fit the 1,280 bytes that every IPv6 link carries.
  CHECK(max_datagram_bytes(max_cap_bits) + 8 + 40 <= 1280);
}

TEST_CASE("the control channel hides its messages and admits only the token") {
  const Token token = Token::random();
  const TlsContext listener(TlsContext::Role::coordinator, token);
  SecureChannel server(listener);

  SECTION("the same token") {
    const TlsContext caller(TlsContext::Role::daemon, Token(" " + token.text() + "\r\n", "file"));
    SecureChannel client(caller);
    carry(client, server);
    carry(server, client);
    const Bytes message(100'000, 'x');
    client.send(message);
    client.send({});
    Bytes stream;
    client.take_output(stream);
    CHECK(std::ranges::search_n(stream, 8, 'x').empty());

    server.feed(ByteView(stream).first(50'000));
    CHECK_FALSE(server.next_message());
    server.feed(ByteView(stream).subspan(50'000));
    CHECK(std::ranges::equal(server.next_message().value(), message));
    CHECK(server.next_message().value().empty());
    CHECK_THROWS_AS(server.feed(ByteView(stream).last(30)), ProtocolError);
  }
  SECTION("another token") {
    const TlsContext caller(TlsContext::Role::daemon, Token::random());
    SecureChannel client(caller);
    CHECK_THROWS_AS(carry(client, server), WrongToken);
    CHECK_THROWS_AS(carry(server, client), WrongToken);
  }
  CHECK_THROWS_WITH(Token("secret\n", "file"), Mentions("file: a token must have 16 to"));
}

TEST_CASE("damaged control messages are refused or are consistent") {
  const Report report{3,
                      {{VertexId{1}, 1, 1, 1, {0, 9}}},
                      {{Port{0}, 5}, {Port{1}, 6}},
                      {{1, 2, 3, 4, 5, 6}},
                      Failure{"oops", VertexId{1}},
                      {{1, 2}}};
  const Bytes whole = encode_reply(report);
  CHECK(encode_reply(decode_reply(whole)) == whole);

  const std::uint32_t seed = 20;
  CAPTURE(seed);
  std::mt19937 random(seed);
  int refused = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    Bytes bytes = whole;
    bytes[random() % bytes.size()] = static_cast<std::uint8_t>(random());
    try {
      const Reply reply = decode_reply(bytes);
      const auto* read = std::get_if<Report>(&reply);
      if (read == nullptr || read->steps.size() != 1) continue;
      REQUIRE(read->steps[0].received + read->steps[0].sent == read->uses.size());
      REQUIRE(read->steps[0].notes == read->notes.size());
    } catch (const ProtocolError&) {
      ++refused;
    }
  }
  CHECK(refused > 100);
  CHECK_THROWS_AS(decode_order(encode_order(Open{2, {}, {VertexId{2}, VertexId{1}}, {}, {}})),
                  ProtocolError);
}

TEST_CASE("a journal cut at any byte keeps its whole records, and grows from there") {
  Bytes whole;
  std::vector<std::size_t> ends;
  Journal writer(std::make_unique<MemoryStorage>(whole));
  for (Turn turn = 2; turn < 5; ++turn) {
    writer.append(InputsRecord{turn, {0, turn}, {VertexId{1}}, {{{}, some_bits(70)}}});
    ends.push_back(whole.size());
  }
  for (std::size_t size = 0; size <= whole.size(); ++size) {
    Bytes bytes(whole.begin(), whole.begin() + static_cast<std::ptrdiff_t>(size));
    const auto kept = static_cast<std::size_t>(std::ranges::upper_bound(ends, size) - ends.begin());
    Journal journal(std::make_unique<MemoryStorage>(bytes));
    for (std::size_t i = 0; i < kept; ++i) REQUIRE(journal.next());
    REQUIRE_FALSE(journal.next());
    journal.append(FinishedRecord{});
    REQUIRE(records_in(bytes).size() == kept + 1);
  }
  for (std::size_t i = ends[0]; i < ends[1]; ++i) {
    Bytes bytes = whole;
    bytes[i] ^= 0x10;
    REQUIRE(records_in(bytes).size() == 1);
  }
  whole[8] = 2;
  CHECK_THROWS_WITH(records_in(whole), Mentions("a journal of version 2"));
  whole[0] = '#';
  CHECK_THROWS_WITH(records_in(whole), Mentions("not a chromesh journal"));
}

TEST_CASE("journals of version 1 still open") {
  // From two rounds of heartbeat on one edge, in process mode.
  Bytes coordinator = fixture("coordinator-v1.journal");
  const std::vector<Record> rounds = records_in(coordinator);
  REQUIRE(rounds.size() == 5);
  CHECK(std::get<RunRecord>(rounds[0]).settings.at("--algorithm") == "heartbeat");
  CHECK(std::get<ClosedRoundRecord>(rounds[1]).reports.at(1).uses.at(0) == LinkUse{Port{0}, 32});
  CHECK(std::holds_alternative<FinishedRecord>(rounds[4]));

  Bytes daemon = fixture("daemon-v1.journal");
  const std::vector<Record> steps = records_in(daemon);
  REQUIRE(steps.size() == 4);
  CHECK(std::get<SeatRecord>(steps[0]).run == std::get<RunRecord>(rounds[0]).id);
  CHECK(std::get<InputsRecord>(steps[3]).round == Round{0, 3});
  CHECK(std::get<InputsRecord>(steps[3]).deliveries.at(0).payload.size() == 32);
}

TEST_CASE("addresses are read and shown as people write them") {
  for (const std::string text : {"head:7000", "127.0.0.1:0", "[::1]:65535"}) {
    CHECK(HostPort::parse(text).text() == text);
  }
  CHECK_THROWS_WITH(HostPort::parse("::1:7000"), Mentions("goes in brackets"));
  for (const std::string text : {"head", "[::1]", ":7000", "head:65536", "head:", "head:7x"}) {
    CHECK_THROWS_AS(HostPort::parse(text), std::invalid_argument);
  }
  CHECK(Endpoint{{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 255, 127, 0, 0, 2}, 9}.text() ==
        "127.0.0.2:9");
  CHECK(one_line("a\n\x1b[2J\xc2\x9b") == "a\\x0a\\x1b[2J\\u009b");
}

}  // namespace
}  // namespace chromesh::wire
