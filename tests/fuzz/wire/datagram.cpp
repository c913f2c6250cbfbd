// Datagrams: bytes as they come must not open. Given a right MAC, they reach the parser behind it.
#include "chromesh/protocol/datagram.hpp"

#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace chromesh::wire;
  static Mac mac;
  static const Key key = random_key();

  Bytes bytes(data, data + size);
  if (unseal(bytes, key, mac)) std::abort();
  append(bytes, mac.code(key, bytes));
  const std::optional<chromesh::Port> port = claimed_port(bytes, chromesh::max_cap_bits);
  const std::optional<Datagram> opened = unseal(bytes, key, mac);
  if (!opened || opened->payload.size() > chromesh::max_cap_bits) return 0;

  seal(*opened, port.value(), key, mac, bytes);
  if (unseal(bytes, key, mac).value().payload != opened->payload) std::abort();
  return 0;
}
