#pragma once

#include <cstdint>
#include <string>

#include "chromesh/protocol/bits.hpp"
#include "chromesh/protocol/ids.hpp"

namespace chromesh {

/// A hash over a set of messages: the sum, modulo 2^128, of XXH3-128 of each. Sums let every
/// sender keep its own share, in any order. It detects accidents; it is not a signature.
struct Transcript {
  std::uint64_t low = 0;
  std::uint64_t high = 0;

  void add(Round round, VertexId sender, Port port, const Bits& payload);
  void add(const Transcript& share);

  /// 32 hexadecimal digits.
  std::string hex() const;

  friend bool operator==(const Transcript&, const Transcript&) = default;
};

}  // namespace chromesh
