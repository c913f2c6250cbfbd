// The control channel's records, against OpenSSL's own as the other end.
#include <openssl/ssl.h>

#include <random>

#include "chromesh/protocol/secure_channel.hpp"
#include "support/catch.hpp"

namespace chromesh::wire {
namespace {

constexpr const char* chacha = "TLS_CHACHA20_POLY1305_SHA256";
constexpr const char* aes = "TLS_AES_128_GCM_SHA256";

/// A channel, and a plain OpenSSL that has shaken hands with it under one cipher.
class Conversation {
 public:
  Conversation(TlsContext::Role role, const char* cipher) : ours_(role, Token::random()) {
    key = ours_.key();
    REQUIRE(SSL_CTX_set_ciphersuites(context_.get(), cipher) == 1);
    SSL_CTX_set_num_tickets(context_.get(), 0);
    SSL_CTX_set_psk_server_callback(context_.get(), server_key);
    SSL_CTX_set_psk_client_callback(context_.get(), client_key);
    theirs_.reset(SSL_new(context_.get()));
    SSL_set_bio(theirs(), BIO_new(BIO_s_mem()), BIO_new(BIO_s_mem()));
    (role == TlsContext::Role::daemon ? SSL_set_accept_state : SSL_set_connect_state)(theirs());
    // A client's last flight is left for the test to deliver, along with what follows it.
    for (int flight = 0; flight < 3; ++flight) {
      deliver();
      if (SSL_do_handshake(theirs()) == 1) break;
      channel.feed(written());
    }
    REQUIRE(SSL_CIPHER_get_name(SSL_get_current_cipher(theirs())) == std::string(cipher));
  }

  SSL* theirs() const { return theirs_.get(); }

  void write(ByteView bytes) const {
    std::size_t count = 0;
    REQUIRE(SSL_write_ex(theirs(), bytes.data(), bytes.size(), &count) == 1);
  }

  Bytes written() const {
    Bytes bytes(BIO_ctrl_pending(SSL_get_wbio(theirs())));
    BIO_read(SSL_get_wbio(theirs()), bytes.data(), static_cast<int>(bytes.size()));
    return bytes;
  }

  Bytes read() {
    deliver();
    Bytes all;
    std::array<std::uint8_t, 4096> piece{};
    for (std::size_t count = 0; SSL_read_ex(theirs(), piece.data(), piece.size(), &count) == 1;)
      append(all, {piece.data(), count});
    return all;
  }

 private:
  static unsigned server_key(SSL* /*ssl*/, const char* /*name*/, unsigned char* room,
                             unsigned /*size*/) {
    std::ranges::copy(key, room);
    return static_cast<unsigned>(key.size());
  }

  static unsigned client_key(SSL* ssl, const char* /*hint*/, char* name, unsigned name_size,
                             unsigned char* room, unsigned size) {
    name[std::string_view("chromesh").copy(name, name_size)] = '\0';
    return server_key(ssl, name, room, size);
  }

  void deliver() {
    const ByteView due = channel.output();
    BIO_write(SSL_get_rbio(theirs()), due.data(), static_cast<int>(due.size()));
    channel.drop_output(due.size());
  }

  static inline ByteView key;
  TlsContext ours_;
  std::unique_ptr<SSL_CTX, void (*)(SSL_CTX*)> context_{SSL_CTX_new(TLS_method()), SSL_CTX_free};
  std::unique_ptr<SSL, void (*)(SSL*)> theirs_{nullptr, SSL_free};

 public:
  SecureChannel channel{ours_};
};

Bytes framed(const Bytes& message) {
  Bytes frame;
  append_number(frame, static_cast<std::uint32_t>(message.size()));
  append(frame, message);
  return frame;
}

TEST_CASE("OpenSSL and the channel read each other's records, however the stream is cut") {
  const auto role = GENERATE(TlsContext::Role::coordinator, TlsContext::Role::daemon);
  const char* const cipher = GENERATE(chacha, aes);
  const unsigned seed = GENERATE(1U, 2U, 3U);
  CAPTURE(role, cipher, seed);
  std::mt19937 random(seed);
  Conversation talk(role, cipher);
  if (seed == 2) REQUIRE(SSL_set_block_padding(talk.theirs(), 256) == 1);

  // Around the size of a record, and enough of them for the nonce to carry.
  std::vector<Bytes> messages;
  for (const std::size_t size : {0U, 16'379U, 16'380U, 16'381U, 32'764U, 200'000U})
    messages.emplace_back(size);
  while (messages.size() < 300) messages.emplace_back(random() % 40);
  for (Bytes& message : messages) {
    for (std::uint8_t& byte : message) byte = static_cast<std::uint8_t>(random() % 3);
    talk.write(framed(message));
  }

  const Bytes stream = talk.written();
  std::vector<Bytes> heard;
  for (ByteView left = stream; !left.empty();) {
    const std::size_t count = std::min<std::size_t>(left.size(), random() % (seed == 3 ? 7 : 9000));
    talk.channel.feed(left.first(count));
    left = left.subspan(count);
    while (const auto message = talk.channel.next_message())
      heard.emplace_back(message->begin(), message->end());
  }
  CHECK((heard == messages));

  Bytes frames;
  for (const Bytes& message : messages) {
    talk.channel.send(message);
    append(frames, framed(message));
  }
  CHECK((talk.read() == frames));
}

TEST_CASE("a record that is changed, repeated, skipped or reflected gives no message") {
  Conversation talk(TlsContext::Role::daemon, chacha);
  const auto record = [&] {
    talk.write(framed({1, 2, 3}));
    return talk.written();
  };
  Bytes bytes = record();
  const char* cause = "TLS: a record is not authentic";

  SECTION("changed") {
    const std::size_t place = GENERATE(range(5U, 29U));
    REQUIRE(bytes.size() == 29);
    bytes[place] ^= 1;
  }
  SECTION("with another header") {
    bytes[GENERATE(range(0U, 4U))] ^= 0x80;
    cause = "TLS: a malformed record";
  }
  SECTION("too short for its tag") {
    bytes[4] = 16;
    cause = "TLS: a malformed record";
  }
  SECTION("repeated") {
    talk.channel.feed(bytes);
    REQUIRE(talk.channel.next_message());
  }
  SECTION("skipped") { bytes = record(); }
  SECTION("reflected") {
    talk.channel.send(Bytes{1, 2, 3});
    bytes.assign(talk.channel.output().begin(), talk.channel.output().end());
  }
  CHECK_THROWS_WITH(talk.channel.feed(bytes), cause);
  CHECK_FALSE(talk.channel.next_message());
}

TEST_CASE("a record that is not data ends the connection") {
  Conversation talk(TlsContext::Role::daemon, chacha);
  SECTION("an alert") {
    SSL_shutdown(talk.theirs());
    CHECK_THROWS_WITH(talk.channel.feed(talk.written()), "TLS: closed by the peer");
  }
  SECTION("a new key") {
    REQUIRE(SSL_key_update(talk.theirs(), SSL_KEY_UPDATE_NOT_REQUESTED) == 1);
    talk.write(framed({1}));
    CHECK_THROWS_WITH(talk.channel.feed(talk.written()), "TLS: an unexpected record");
  }
  CHECK_FALSE(talk.channel.next_message());
}

}  // namespace
}  // namespace chromesh::wire
