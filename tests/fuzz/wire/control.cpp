// Orders and replies.
#include "chromesh/protocol/control.hpp"

#include "round_trip.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace chromesh;
  testing::round_trip({data, size}, wire::decode_order, wire::encode_order);
  testing::round_trip({data, size}, wire::decode_reply, wire::encode_reply);
  return 0;
}
