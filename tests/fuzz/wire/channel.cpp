// The control channel: no bytes get a stranger past the handshake, or a message past TLS.
#include <cstdlib>

#include "chromesh/protocol/secure_channel.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace chromesh::wire;
  static const Token token = Token::random();
  static const TlsContext listener(TlsContext::Role::coordinator, token);
  static const TlsContext caller(TlsContext::Role::daemon, token);
  if (size == 0) return 0;

  // The first byte says how many flights of the real handshake come before the rest.
  using enum SecureChannel::Path;
  const SecureChannel::Path path = (data[0] & 4) != 0 ? unix_socket : network;
  std::array<SecureChannel, 2> ends{SecureChannel(caller, path), SecureChannel(listener, path)};
  const unsigned flights = data[0] % 4U;
  for (unsigned flight = 0; flight < flights; ++flight) {
    SecureChannel& sender = ends[flight % 2];
    ends[1 - flight % 2].feed(sender.output());
    sender.drop_output(sender.output().size());
  }
  for (SecureChannel& end : ends) {
    const bool established = end.established();
    // There the socket itself keeps strangers out.
    if (established && path == unix_socket) continue;
    try {
      end.feed({data + 1, size - 1});
    } catch (const ProtocolError&) {
      continue;
    }
    if (end.established() != established || end.next_message()) std::abort();
  }
  return 0;
}
