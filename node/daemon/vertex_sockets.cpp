#include "chromesh/node/daemon/vertex_sockets.hpp"

#include <fmt/format.h>

#include "chromesh/protocol/datagram.hpp"

namespace chromesh::daemon {
namespace {

using asio::ip::udp;

/// Keeps a flooded socket from starving the others.
constexpr int max_batches_at_once = 64;

/// The kernel charges about this much for a short datagram, and by default has room for 200.
constexpr std::size_t charged_bytes = 1024;
constexpr std::size_t hub_degree = 100;
constexpr std::size_t max_socket_buffer_bytes = std::size_t{1} << 20;

mmsghdr header_of(iovec& piece) {
  mmsghdr header{};
  header.msg_hdr.msg_iov = &piece;
  header.msg_hdr.msg_iovlen = 1;
  return header;
}

std::string advice(std::error_code error) {
  if (error == asio::error::no_descriptors) return "; raise `ulimit -n` or use more daemons";
  if (error == asio::error::address_in_use) return "; free some ports or use more hosts";
  return "";
}

}  // namespace

std::vector<wire::Endpoint> VertexSockets::open(const wire::Assignment& assignment,
                                                const asio::ip::address& bind,
                                                std::uint16_t first_port,
                                                const asio::ip::address& advertised) {
  const std::size_t count = assignment.hosted.size();
  if (first_port != 0 && first_port + count > 65536) {
    throw std::runtime_error(fmt::format("{} sockets do not fit above port {}", count, first_port));
  }
  flush();
  ++generation_;
  sockets_.clear();
  sockets_.reserve(count);
  ipv4_ = bind.is_v4();
  // One byte more than any datagram, so that a longer one cannot pass for its own beginning.
  const std::size_t room = wire::max_datagram_bytes(assignment.cap_bits) + 1;
  buffers_.resize(batch_datagrams * room);
  for (unsigned i = 0; i < batch_datagrams; ++i) {
    rooms_[i] = {&buffers_[i * room], room};
    headers_[i] = header_of(rooms_[i]);
  }

  const asio::ip::address_v6 address =
      advertised.is_v4() ? make_address_v6(asio::ip::v4_mapped, advertised.to_v4())
                         : advertised.to_v6();
  std::vector<wire::Endpoint> endpoints;
  for (Local vertex = 0; vertex < count; ++vertex) {
    try {
      open_one({bind, static_cast<std::uint16_t>(first_port == 0 ? 0 : first_port + vertex)},
               assignment.hosted[vertex].links.size());
    } catch (const std::system_error& error) {
      throw std::runtime_error(fmt::format("cannot open UDP socket {} of {} on {}: {}{}",
                                           vertex + 1, count, bind.to_string(),
                                           error.code().message(), advice(error.code())));
    }
    endpoints.push_back({address.to_bytes(), sockets_.back().local_endpoint().port()});
    watch(vertex);
  }
  return endpoints;
}

void VertexSockets::open_one(const udp::endpoint& local, std::size_t degree) {
  auto& socket = sockets_.emplace_back(io_, local);
  socket.non_blocking(true);
  if (degree > hub_degree) {
    const std::size_t bytes = std::min(2 * degree * charged_bytes, max_socket_buffer_bytes);
    socket.set_option(udp::socket::receive_buffer_size(static_cast<int>(bytes)));
  }
}

void VertexSockets::transmit(Local from, const wire::Endpoint& to, wire::ByteView bytes) {
  const asio::ip::address_v6 address(to.address);
  udp::endpoint destination(address, to.port);
  if (ipv4_ && address.is_v4_mapped()) {
    destination.address(make_address_v4(asio::ip::v4_mapped, address));
  }
  if (from != sender_ || queued_.size() == batch_datagrams) flush();
  sender_ = from;
  queued_.push_back({destination, bytes.size()});
  wire::append(queued_bytes_, bytes);
}

void VertexSockets::flush() {
  if (queued_.empty()) return;
  std::array<iovec, batch_datagrams> pieces;
  std::array<mmsghdr, batch_datagrams> headers;
  const auto count = static_cast<unsigned>(queued_.size());
  std::uint8_t* bytes = queued_bytes_.data();
  for (unsigned i = 0; i < count; ++i) {
    auto& [to, size] = queued_[i];
    pieces[i] = {std::exchange(bytes, bytes + size), size};
    headers[i] = header_of(pieces[i]);
    headers[i].msg_hdr.msg_name = to.data();
    headers[i].msg_hdr.msg_namelen = static_cast<socklen_t>(to.size());
  }
  // A call stops at the first datagram that cannot be sent, and fails only if that is its first.
  for (unsigned done = 0; done < count;) {
    const int sent = sendmmsg(sockets_[sender_].native_handle(), &headers[done], count - done, 0);
    done += static_cast<unsigned>(std::max(sent, 1));
  }
  queued_.clear();
  queued_bytes_.clear();
}

void VertexSockets::watch(Local vertex) {
  sockets_[vertex].async_wait(udp::socket::wait_read,
                              [this, vertex, generation = generation_](std::error_code error) {
                                if (error || generation != generation_) return;
                                drain(vertex);
                                watch(vertex);
                              });
}

void VertexSockets::drain(Local vertex) {
  for (int batch = 0; batch < max_batches_at_once; ++batch) {
    const int count =
        recvmmsg(sockets_[vertex].native_handle(), headers_.data(), batch_datagrams, 0, nullptr);
    for (int i = 0; i < count; ++i) {
      const auto index = static_cast<std::size_t>(i);
      receiver_(vertex,
                {static_cast<std::uint8_t*>(rooms_[index].iov_base), headers_[index].msg_len});
    }
    if (count != batch_datagrams) return;
  }
}

}  // namespace chromesh::daemon
