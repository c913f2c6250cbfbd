#pragma once

#include <memory>
#include <optional>

#include "chromesh/protocol/bytes.hpp"
#include "chromesh/protocol/keys.hpp"

struct ssl_ctx_st;
struct ssl_st;

namespace chromesh::wire {

/// The two ends of a control connection do not hold the same token.
class WrongToken : public ProtocolError {
 public:
  WrongToken() : ProtocolError("the tokens differ") {}
};

/// TLS 1.3 with a key derived from the token, and no certificates. Threads may share one.
class TlsContext {
 public:
  enum class Role { coordinator, daemon };

  TlsContext(Role role, const Token& token);
  TlsContext(const TlsContext&) = delete;
  TlsContext& operator=(const TlsContext&) = delete;

  ByteView key() const { return key_; }

 private:
  friend class SecureChannel;

  Role role_;
  std::array<std::uint8_t, 32> key_{};
  std::unique_ptr<ssl_ctx_st, void (*)(ssl_ctx_st*)> context_;
};

/// Whole messages over TLS. It does no I/O: the caller carries the bytes both ways.
class SecureChannel {
 public:
  static constexpr std::size_t max_message_bytes = std::size_t{1} << 30;

  /// Only the two ends of a Unix socket can read or write it. There the handshake, which proves the
  /// token, is all that TLS has to add, and the messages follow it as they are.
  enum class Path { network, unix_socket };

  /// The context must outlive the channel.
  explicit SecureChannel(const TlsContext& context, Path path = Path::network);

  /// Whether the peer has proved that it holds the token.
  bool established() const { return established_; }

  /// Takes bytes from the peer. Throws WrongToken or another ProtocolError; output() may then
  /// still hold the alert that tells the peer why.
  void feed(ByteView bytes);

  /// The next whole message, valid until the next call or feed(). Throws ProtocolError for one too
  /// long.
  std::optional<ByteView> next_message();
  /// Ends the life of that message early, and frees its memory if it is large.
  void release_message();

  /// Only on an established channel. `write` appends the message to the bytes that it is given.
  void send(const auto& write) {
    const std::size_t start = output_.size();
    output_.resize(start + sizeof(std::uint32_t));
    try {
      write(output_);
      seal(start);
    } catch (...) {
      output_.resize(start);
      throw;
    }
  }

  /// The bytes that are due to the peer, and how many of them have gone.
  ByteView output() const { return ByteView(output_).subspan(sent_); }
  void drop_output(std::size_t count);

 private:
  /// Turns the output from `start` on into a message for the wire.
  void seal(std::size_t start);
  void shake_hands();
  void expect_more_input(int result);

  /// Null once it has nothing more to do.
  std::unique_ptr<ssl_st, void (*)(ssl_st*)> ssl_;
  Path path_;
  bool established_ = false;
  Bytes plain_;
  std::size_t consumed_ = 0;
  Bytes output_;
  std::size_t sent_ = 0;
};

}  // namespace chromesh::wire
