// Includes Asio: only for the files that drive sockets.
#pragma once

// Asio 1.22 uses std::exchange without including this.
#include <utility>

#include <array>
#include <asio/io_context.hpp>
#include <asio/ip/udp.hpp>
#include <functional>
#include <vector>

#include "chromesh/node/daemon/transport.hpp"
#include "chromesh/protocol/control.hpp"

namespace chromesh::daemon {

/// A UDP socket for each hosted vertex.
class VertexSockets {
 public:
  using Receiver = std::function<void(Local, wire::ByteView)>;

  VertexSockets(asio::io_context& io, Receiver receiver)
      : io_(io), receiver_(std::move(receiver)) {}
  VertexSockets(const VertexSockets&) = delete;
  VertexSockets& operator=(const VertexSockets&) = delete;

  /// Replaces the sockets, on ports from `first_port` up or, if that is 0, on any. Returns where
  /// neighbors find them. Throws std::runtime_error with the cause and what to change.
  std::vector<wire::Endpoint> open(const wire::Assignment& assignment,
                                   const asio::ip::address& bind, std::uint16_t first_port,
                                   const asio::ip::address& advertised);

  std::size_t size() const { return sockets_.size(); }

  /// Never blocks. A datagram that cannot be sent is lost like any other. Those of one vertex
  /// leave in one system call, at the latest in flush().
  void transmit(Local from, const wire::Endpoint& to, wire::ByteView bytes);
  void flush();

  /// Passes on what lies in a vertex's socket, without the event loop.
  void drain(Local vertex);

 private:
  static constexpr unsigned batch_datagrams = 16;

  void open_one(const asio::ip::udp::endpoint& local, std::size_t degree);
  void watch(Local vertex);

  asio::io_context& io_;
  Receiver receiver_;
  /// Naming the executor saves a hundred bytes for each socket and its wait.
  std::vector<asio::basic_datagram_socket<asio::ip::udp, asio::io_context::executor_type>> sockets_;
  /// Tells the handlers of replaced sockets from those of the present ones.
  unsigned generation_ = 0;
  bool ipv4_ = true;
  wire::Bytes buffers_;
  std::array<iovec, batch_datagrams> rooms_{};
  std::array<mmsghdr, batch_datagrams> headers_{};

  Local sender_ = 0;
  /// Where each datagram goes, and its size.
  std::vector<std::pair<asio::ip::udp::endpoint, std::size_t>> queued_;
  wire::Bytes queued_bytes_;
};

}  // namespace chromesh::daemon
