#include "chromesh/node/daemon/connection.hpp"

#include <fcntl.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

namespace chromesh::daemon {
namespace {

/// A packet of a local socket must be read whole, so none is longer than this.
constexpr std::size_t read_bytes = std::size_t{32} * 1024;

bool is_local(const ControlSocket& socket) {
  std::error_code error;
  return socket.local_endpoint(error).protocol().family() == AF_UNIX && !error;
}

// A host that vanishes sends no FIN. These notice it within about half a minute.
void detect_dead_peer(int descriptor) {
  const auto set = [&](int level, int name, int value) {
    setsockopt(descriptor, level, name, &value, sizeof value);
  };
  set(SOL_SOCKET, SO_KEEPALIVE, 1);
  set(IPPROTO_TCP, TCP_KEEPIDLE, 15);
  set(IPPROTO_TCP, TCP_KEEPINTVL, 5);
  set(IPPROTO_TCP, TCP_USER_TIMEOUT, 30'000);
}

}  // namespace

Connection::Connection(ControlSocket socket, const wire::TlsContext& tls, Handlers handlers)
    : socket_(std::move(socket)),
      is_local_(is_local(socket_)),
      channel_(tls, is_local_ ? wire::SecureChannel::Path::unix_socket
                              : wire::SecureChannel::Path::network),
      handlers_(std::move(handlers)) {}

void Connection::start() {
  // A socket on which these fail is already broken, and its first read says so.
  std::error_code error;
  std::ignore = socket_.non_blocking(true, error);
  if (const auto peer = as_tcp(socket_.remote_endpoint(error))) {
    std::ignore = socket_.set_option(asio::ip::tcp::no_delay(true), error);
    if (!peer->address().is_loopback()) detect_dead_peer(socket_.native_handle());
  }
  flush();
  watch();
}

// Bytes are read only in take_input(), so none can lie with a handler that has yet to run.
void Connection::watch() {
  socket_.async_wait(asio::socket_base::wait_read,
                     [self = shared_from_this()](std::error_code error) {
                       if (!error) self->take_input(MSG_DONTWAIT);
                       if (error && !self->closure_) self->closure_ = {error.message()};
                       if (!self->closure_) return self->watch();
                       self->flush();
                       self->abort();
                       self->handlers_.closed(*self->closure_);
                     });
}

bool Connection::take_input(int flags) {
  if (closure_) return true;
  std::array<std::uint8_t, read_bytes> bytes;
  const ssize_t count = recv(socket_.native_handle(), bytes.data(), bytes.size(), flags);
  if (count < 0 && (errno == EAGAIN || errno == EINTR)) return false;
  try {
    if (count <= 0) {
      closure_ = {count == 0 ? "closed by the peer" : std::system_category().message(errno)};
    } else if (!finishing_) {
      digest({bytes.data(), static_cast<std::size_t>(count)});
    }
  } catch (const wire::WrongToken& wrong) {
    closure_ = {wrong.what(), true};
  } catch (const wire::ProtocolError& broken) {
    closure_ = {broken.what()};
  }
  return true;
}

// Asio only waits on the socket, and every other call says MSG_DONTWAIT, so it is free to block.
bool Connection::await_input() {
  if (write_blocked_ || finishing_) return false;
  if (!std::exchange(blocks_, true)) {
    const int descriptor = socket_.native_handle();
    const timeval most{0, std::chrono::microseconds(max_awaiting_time).count()};
    if (setsockopt(descriptor, SOL_SOCKET, SO_RCVTIMEO, &most, sizeof most) == 0)
      fcntl(descriptor, F_SETFL, fcntl(descriptor, F_GETFL) & ~O_NONBLOCK);
  }
  if (!take_input(0)) return false;
  if (closure_) {
    // This ends the wait in watch(), which reports the closure.
    std::error_code error;
    std::ignore = socket_.cancel(error);
  }
  return true;
}

void Connection::digest(wire::ByteView bytes) {
  const bool was_established = channel_.established();
  channel_.feed(bytes);
  flush();
  if (channel_.established() && !was_established) handlers_.secured();
  while (!finishing_) {
    const std::optional<wire::ByteView> message = channel_.next_message();
    if (!message) break;
    handlers_.message(*message);
  }
}

void Connection::flush() {
  if (write_blocked_) return;
  int error = 0;
  while (!channel_.output().empty() && (error == 0 || error == EINTR)) {
    const wire::ByteView due = channel_.output();
    const std::size_t size = is_local_ ? std::min(due.size(), read_bytes) : due.size();
    const ssize_t count =
        ::send(socket_.native_handle(), due.data(), size, MSG_DONTWAIT | MSG_NOSIGNAL);
    error = count < 0 ? errno : 0;
    if (count > 0) channel_.drop_output(static_cast<std::size_t>(count));
  }
  if (error == EAGAIN) {
    write_blocked_ = true;
    socket_.async_wait(asio::socket_base::wait_write,
                       [self = shared_from_this()](std::error_code /*error*/) {
                         self->write_blocked_ = false;
                         self->flush();
                       });
    return;
  }
  // After any other error the next read fails too, once it has seen all that the peer sent.
  channel_.drop_output(channel_.output().size());
  if (finishing_) shutdown(socket_.native_handle(), SHUT_WR);
}

void Connection::finish() {
  finishing_ = true;
  flush();
}

void Connection::abort() {
  finishing_ = true;
  std::error_code error;
  std::ignore = socket_.close(error);
}

}  // namespace chromesh::daemon
