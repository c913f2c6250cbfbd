#pragma once

#include <chrono>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string_view>
#include <vector>

namespace chromesh::wire {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

/// A duration, or a moment on a monotonic clock that the caller supplies.
using Micros = std::chrono::microseconds;
inline constexpr Micros forever = Micros::max();

inline double seconds(Micros duration) { return std::chrono::duration<double>(duration).count(); }

/// Bytes from a peer or a journal that break the protocol.
class ProtocolError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

template <class Value>
ByteView bytes_of(std::span<const Value> values) {
  return {reinterpret_cast<const std::uint8_t*>(values.data()), values.size_bytes()};
}

inline ByteView bytes_of(std::string_view text) { return bytes_of(std::span<const char>(text)); }

inline void append(Bytes& bytes, ByteView more) {
  bytes.insert(bytes.end(), more.begin(), more.end());
}

/// Numbers outside Cap'n Proto messages are little-endian too.
template <class Number>
void append_number(Bytes& bytes, Number number) {
  for (unsigned i = 0; i < sizeof number; ++i) {
    bytes.push_back(static_cast<std::uint8_t>(number >> (8 * i)));
  }
}

template <class Number>
Number number_at(ByteView bytes, std::size_t offset) {
  Number number = 0;
  for (unsigned i = 0; i < sizeof number; ++i) number |= Number{bytes[offset + i]} << (8 * i);
  return number;
}

/// XXH3-64: for checksums and fingerprints, not for authentication.
std::uint64_t checksum(ByteView bytes, std::uint64_t seed);

}  // namespace chromesh::wire
