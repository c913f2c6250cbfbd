// Orders and replies: any bytes are refused, or decode to something that survives a round trip.
#include "chromesh/protocol/control.hpp"

#include <cstdlib>

namespace {

using namespace chromesh::wire;

template <class Message>
void round_trip(ByteView bytes, Message (*decode)(ByteView), Bytes (*encode)(const Message&)) {
  Bytes canonical;
  try {
    canonical = encode(decode(bytes));
  } catch (const ProtocolError&) {
    return;
  }
  if (encode(decode(canonical)) != canonical) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  round_trip({data, size}, decode_order, encode_order);
  round_trip({data, size}, decode_reply, encode_reply);
  return 0;
}
