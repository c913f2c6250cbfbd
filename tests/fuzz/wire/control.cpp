// Orders and replies.
#include "chromesh/protocol/control.hpp"

#include "round_trip.hpp"
#include "support/encoded.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace chromesh;
  testing::round_trip({data, size}, wire::decode_order, testing::encoded<wire::Order>);
  testing::round_trip({data, size}, wire::decode_reply, testing::encoded<wire::Reply>);
  return 0;
}
