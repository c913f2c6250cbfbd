#pragma once

#include <array>
#include <string>

#include "chromesh/protocol/bytes.hpp"

namespace chromesh::wire {

/// A key, or a code made with one.
using Key = std::array<std::uint8_t, 16>;

/// From the system's secure generator.
Key random_key();

/// SipHash-2-4 with a 128-bit result, a MAC made for short inputs.
Key mac(const Key& key, ByteView text);

/// Compares in constant time.
bool is_mac(const Key& key, ByteView text, ByteView claimed);

/// The secret that the coordinator and its daemons share.
class Token {
 public:
  /// White space around `text` is ignored. Throws InputError, naming `source`, for a
  /// token that is short enough to guess.
  Token(std::string_view text, const std::string& source);

  static Token random();

  /// Throws InputError, naming the file and the cause.
  static Token from_file(const std::string& path);

  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

}  // namespace chromesh::wire
