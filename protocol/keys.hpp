#pragma once

#include <array>
#include <memory>
#include <string>

#include "chromesh/protocol/bytes.hpp"

struct evp_mac_ctx_st;

namespace chromesh::wire {

/// A key, or a code made with one.
using Key = std::array<std::uint8_t, 16>;

/// From the system's secure generator.
Key random_key();

/// SipHash-2-4 with a 128-bit result, a MAC made for short inputs. One object serves one thread.
class Mac {
 public:
  Mac();

  Key code(const Key& key, ByteView text);

  /// Compares in constant time.
  bool verify(const Key& key, ByteView text, ByteView claimed);

 private:
  std::unique_ptr<evp_mac_ctx_st, void (*)(evp_mac_ctx_st*)> context_;
};

/// The secret that the coordinator and its daemons share.
class Token {
 public:
  /// White space around `text` is ignored. Throws std::invalid_argument, naming `source`, for a
  /// token that is short enough to guess.
  Token(std::string_view text, const std::string& source);

  static Token random();

  /// Throws std::invalid_argument, naming the file and the cause.
  static Token from_file(const std::string& path);

  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

}  // namespace chromesh::wire
