// Includes Asio: only for the files that drive sockets.
#pragma once

// Asio 1.22 uses std::exchange without including this.
#include <utility>

#include <sys/un.h>

#include <asio/generic/stream_protocol.hpp>
#include <asio/io_context.hpp>
#include <asio/ip/tcp.hpp>
#include <cstring>
#include <optional>
#include <string>

namespace chromesh::daemon {

/// TCP or, in a local run, a Unix socket, on which a message costs the kernel less.
using ControlSocket = asio::generic::stream_protocol::socket;
using ControlEndpoint = asio::generic::stream_protocol::endpoint;

/// A name in Linux's abstract namespace, which needs no file and goes with its socket.
inline ControlEndpoint local_endpoint(const std::string& name) {
  sockaddr_un address{AF_UNIX, {}};
  const std::size_t size = name.copy(&address.sun_path[1], sizeof address.sun_path - 1);
  return {&address, offsetof(sockaddr_un, sun_path) + 1 + size};
}

/// Opens a socket or an acceptor for a local endpoint. Its bytes travel in packets, because the
/// reader of a Unix stream would also be woken whenever its own last message is taken.
void open_local(auto& socket) {
  const int descriptor = ::socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
  if (descriptor < 0) throw std::system_error(errno, asio::error::get_system_category());
  socket.assign(asio::generic::stream_protocol(AF_UNIX, 0), descriptor);
}

/// Nothing for a local one.
inline std::optional<asio::ip::tcp::endpoint> as_tcp(const ControlEndpoint& endpoint) {
  const int family = endpoint.protocol().family();
  if (family != AF_INET && family != AF_INET6) return {};
  asio::ip::tcp::endpoint tcp;
  std::memcpy(tcp.data(), endpoint.data(), std::min(endpoint.size(), tcp.capacity()));
  return tcp;
}

}  // namespace chromesh::daemon
