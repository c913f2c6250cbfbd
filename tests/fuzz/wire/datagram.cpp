// Datagrams: bytes as they come must not open. Given a right MAC, they reach the parser behind it.
#include "chromesh/protocol/datagram.hpp"

#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace chromesh::wire;
  static const Key key = random_key();

  Bytes bytes(data, data + size);
  if (decode_datagram(bytes, key)) std::abort();
  append(bytes, mac(key, bytes));
  const std::optional<chromesh::Port> port = claimed_port(bytes, chromesh::max_cap_bits);
  const std::optional<Datagram> opened = decode_datagram(bytes, key);
  if (!opened || opened->payload.size() > chromesh::max_cap_bits) return 0;

  encode_datagram(*opened, port.value(), key, bytes);
  if (decode_datagram(bytes, key).value().payload != opened->payload) std::abort();
  return 0;
}
