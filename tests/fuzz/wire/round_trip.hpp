#pragma once

#include <cstdlib>

#include "chromesh/protocol/bytes.hpp"

namespace chromesh::testing {

/// Aborts unless the bytes are refused, or decode to something that survives a round trip.
template <class Message>
void round_trip(wire::ByteView bytes, Message (*decode)(wire::ByteView),
                wire::Bytes (*encode)(const Message&)) {
  wire::Bytes canonical;
  try {
    canonical = encode(decode(bytes));
  } catch (const wire::ProtocolError&) {
    return;
  }
  if (encode(decode(canonical)) != canonical) std::abort();
}

}  // namespace chromesh::testing
