// A datagram between neighbors: the receiver's port (4 bytes), a Cap'n Proto segment, and a MAC
// over both (16 bytes). The port comes first so that nothing is parsed before it is authenticated.
#pragma once

#include <optional>

#include "chromesh/protocol/control.hpp"

namespace chromesh::wire {

struct Datagram {
  /// The turn in which the message is to be read.
  Turn turn = 0;
  /// A request asks for the turn's message again and has no payload.
  bool is_request = false;
  /// In a request, the asker's clock; in the answer to one, the same; otherwise 0.
  std::uint64_t stamp_micros = 0;
  Bits payload = {};
  /// When it would arrive if no vertex ever waited for the barrier, counted from round 1.
  std::uint64_t barrier_free_micros = 0;
};

std::size_t datagram_bytes(std::size_t payload_bits);
/// The size of the largest datagram under a cap, with room for the `oversize` fault's extra bit.
std::size_t max_datagram_bytes(std::uint32_t cap_bits);

/// Replaces `bytes`. The payload may have at most max_cap_bits + 1 bits.
void encode_datagram(const Datagram& datagram, Port far_port, const Key& key, Bytes& bytes);

/// The port that the bytes claim to be for; nothing if no datagram has their length.
std::optional<Port> claimed_port(ByteView bytes, std::uint32_t cap_bits);

/// Nothing unless the bytes were encoded with the key.
std::optional<Datagram> decode_datagram(ByteView bytes, const Key& key);

}  // namespace chromesh::wire
