#include <random>

#include "chromesh/protocol/control.hpp"
#include "chromesh/protocol/datagram.hpp"
#include "chromesh/protocol/secure_channel.hpp"
#include "chromesh/support/errors.hpp"
#include "chromesh/support/text.hpp"
#include "support/catch.hpp"
#include "support/encoded.hpp"

namespace chromesh::wire {
namespace {

using testing::encoded;

Bits some_bits(std::size_t count) {
  Bits bits;
  while (bits.size() < count) bits.append(bits.size() % 3 == 0 ? 1 : 0, 1);
  return bits;
}

void carry(SecureChannel& from, SecureChannel& to) {
  const Bytes flight(from.output().begin(), from.output().end());
  from.drop_output(flight.size());
  to.feed(flight);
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
    encode_datagram({9, false, 1234, some_bits(size)}, Port{5}, key, bytes);
    CHECK(claimed_port(bytes, std::clamp(size, min_cap_bits, max_cap_bits)) == Port{5});
    const std::optional<Datagram> opened = decode_datagram(bytes, key);
    REQUIRE(opened);
    CHECK(
        (opened->turn == 9 && opened->stamp_micros == 1234 && opened->payload == some_bits(size)));
    CHECK_FALSE(decode_datagram(bytes, random_key()));

    for (std::size_t i = 0; i < bytes.size(); ++i) {
      REQUIRE_FALSE(decode_datagram(ByteView(bytes).first(i), key));
      bytes[i] ^= 1;
      REQUIRE_FALSE(decode_datagram(bytes, key));
      bytes[i] ^= 1;
    }
  }
  // With its UDP and IPv6 headers it must fit the 1,280 bytes that every IPv6 link carries.
  CHECK(max_datagram_bytes(max_cap_bits) + 8 + 40 <= 1280);
}

void send(SecureChannel& channel, const Bytes& message) {
  channel.send([&](Bytes& bytes) { append(bytes, message); });
}

TEST_CASE("the control channel admits only the token, and hides its messages from a network") {
  using enum SecureChannel::Path;
  const SecureChannel::Path path = GENERATE(network, unix_socket);
  const Token token = Token::random();
  const TlsContext listener(TlsContext::Role::coordinator, token);
  SecureChannel server(listener, path);
  const TlsContext holder(TlsContext::Role::daemon, Token(" " + token.text() + "\r\n", "file"));

  SECTION("the same token") {
    SecureChannel client(holder, path);
    carry(client, server);
    carry(server, client);
    // These follow the last flight of the handshake, in one stream.
    const Bytes message(100'000, 'x');
    send(client, message);
    CHECK_THROWS_AS(client.send([](Bytes& bytes) { bytes.push_back(Bytes().at(0)); }),
                    std::out_of_range);
    send(client, {});
    const Bytes stream(client.output().begin(), client.output().end());
    CHECK(std::ranges::search_n(stream, 8, 'x').empty() == (path == network));

    const std::size_t cut = GENERATE(3U, 70U, 50'000U);
    server.feed(ByteView(stream).first(cut));
    CHECK_FALSE(server.next_message());
    server.feed(ByteView(stream).subspan(cut));
    CHECK(std::ranges::equal(server.next_message().value(), message));
    CHECK(server.next_message().value().empty());
    CHECK_FALSE(server.next_message());
    if (path == network) {
      CHECK_THROWS_AS(server.feed(ByteView(stream).last(30)), ProtocolError);
      CHECK_THROWS_WITH(carry(server, client), Mentions("alert"));
    }
  }
  SECTION("a message in place of the handshake, or of its end") {
    SecureChannel client(holder, path);
    if (GENERATE(false, true)) carry(client, server);
    CHECK_THROWS_AS(server.feed(Bytes{4, 0, 0, 0, 1, 2, 3, 4}), ProtocolError);
    CHECK_FALSE(server.established());
    CHECK_FALSE(server.next_message());
  }
  SECTION("another token") {
    const TlsContext caller(TlsContext::Role::daemon, Token::random());
    SecureChannel client(caller, path);
    CHECK_THROWS_AS(carry(client, server), WrongToken);
    CHECK_THROWS_AS(carry(server, client), WrongToken);
  }
  CHECK_THROWS_WITH(Token("secret\n", "file"), Mentions("file: a token must have 16 to"));
}

TEST_CASE("an order that is read into the memory of the last one keeps nothing of it") {
  Order order = Open{2, {}, {{1, 5, 9}, {2, 6, 9}}, {VertexId{3}}, Changes{}};
  for (const Order& next : {Order(Open{3, {}, {{4, 1}}}), Order(Open{4, {}}), Order(Gather{})}) {
    order = decode_next_order(encoded(next), std::move(order));
    CHECK(encoded(order) == encoded(next));
  }
}

TEST_CASE("damaged control messages are refused or are consistent") {
  Report report{{2, {{5, 1}, {6, 2}}, {{1, 4}}, {}, Failure{"oops", VertexId{1}}}, 3};
  report.sent = {{0, 1, 77}, {4, 2, 99}};
  report.incidents = {{1, 2}};
  const Bytes whole = encoded(report);
  CHECK(encoded(decode_reply(whole)) == whole);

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
      if (read == nullptr || read->breach || read->sent.size() != 2 || read->sizes.size() != 2)
        continue;
      REQUIRE(read->sent[0].peer < read->sent[1].peer);
      REQUIRE(std::uint64_t{read->sent[0].count} + read->sent[1].count ==
              read->sizes[0].times + read->sizes[1].times);
    } catch (const ProtocolError&) {
      ++refused;
    }
  }
  CHECK(refused > 100);
  CHECK_THROWS_AS(decode_order(encoded(Open{2, {}, {{2, 1}, {1, 1}}})), ProtocolError);
}

TEST_CASE("addresses are read and shown as people write them") {
  for (const std::string text : {"head:7000", "127.0.0.1:0", "[::1]:65535"}) {
    CHECK(HostPort::parse(text).text() == text);
  }
  CHECK_THROWS_WITH(HostPort::parse("::1:7000"), Mentions("goes in brackets"));
  for (const std::string text : {"head", "[::1]", ":7000", "head:65536", "head:", "head:7x"}) {
    CHECK_THROWS_AS(HostPort::parse(text), InputError);
  }
  CHECK(Endpoint{{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 255, 127, 0, 0, 2}, 9}.text() ==
        "127.0.0.2:9");
  CHECK(printable("a\n\x1b[2J\xc2\x9b") == "a\\x0a\\x1b[2J\\xc2\\x9b");
}

}  // namespace
}  // namespace chromesh::wire
