#include "chromesh/node/daemon/connection.hpp"

#include <netinet/tcp.h>
#include <poll.h>

namespace chromesh::daemon {
namespace {

constexpr std::size_t first_buffer_bytes = 1024;
constexpr std::size_t max_idle_buffer_bytes = std::size_t{64} * 1024;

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

Connection::Connection(asio::ip::tcp::socket socket, const wire::TlsContext& tls, Handlers handlers)
    : socket_(std::move(socket)),
      channel_(tls),
      handlers_(std::move(handlers)),
      inbound_(first_buffer_bytes) {}

void Connection::start() {
  // A socket on which these fail is already broken, and its first read says so.
  std::error_code error;
  std::ignore = socket_.set_option(asio::ip::tcp::no_delay(true), error);
  std::ignore = socket_.non_blocking(true, error);
  if (!socket_.remote_endpoint(error).address().is_loopback()) {
    detect_dead_peer(socket_.native_handle());
  }
  flush();
  watch();
}

// Bytes are read only in take_input(), so none can lie with a handler that has yet to run.
void Connection::watch() {
  socket_.async_wait(asio::socket_base::wait_read,
                     [self = shared_from_this()](std::error_code error) {
                       if (!error) self->take_input();
                       if (error && !self->closure_) self->closure_ = {error.message()};
                       if (!self->closure_) return self->watch();
                       self->flush();
                       self->abort();
                       self->handlers_.closed(*self->closure_);
                     });
}

void Connection::take_input() {
  if (closure_) return;
  std::error_code error;
  const std::size_t count = socket_.read_some(asio::buffer(inbound_), error);
  if (error == asio::error::would_block) return;
  try {
    if (error) {
      closure_ = {error == asio::error::eof ? "closed by the peer" : error.message()};
    } else if (!finishing_) {
      digest(count);
    }
  } catch (const wire::WrongToken& wrong) {
    closure_ = {wrong.what(), true};
  } catch (const wire::ProtocolError& broken) {
    closure_ = {broken.what()};
  }
}

bool Connection::await_input(std::chrono::milliseconds most) {
  if (write_blocked_ || finishing_) return false;
  pollfd watched{socket_.native_handle(), POLLIN, 0};
  if (poll(&watched, 1, static_cast<int>(most.count())) != 1) return false;
  take_input();
  // This ends the wait in watch(), which reports the closure.
  std::error_code error;
  if (closure_) std::ignore = socket_.cancel(error);
  return true;
}

void Connection::digest(std::size_t count) {
  const bool was_established = channel_.established();
  channel_.feed({inbound_.data(), count});
  if (count == inbound_.size() && count < max_idle_buffer_bytes) inbound_.resize(4 * count);
  flush();
  if (channel_.established() && !was_established) handlers_.secured();
  while (!finishing_) {
    const std::optional<wire::ByteView> message = channel_.next_message();
    if (!message) break;
    handlers_.message(*message);
  }
}

void Connection::send(wire::ByteView message) {
  if (finishing_ || !channel_.established()) return;
  channel_.send(message);
  flush();
}

void Connection::flush() {
  channel_.take_output(outbound_);
  if (write_blocked_) return;
  std::error_code error;
  while (written_ < outbound_.size() && !error) {
    written_ += socket_.write_some(asio::buffer(outbound_) + written_, error);
  }
  if (error == asio::error::would_block) {
    write_blocked_ = true;
    socket_.async_wait(asio::socket_base::wait_write,
                       [self = shared_from_this()](std::error_code /*error*/) {
                         self->write_blocked_ = false;
                         self->flush();
                       });
    return;
  }
  // After any other error the next read fails too, once it has seen all that the peer sent.
  outbound_.clear();
  if (outbound_.capacity() > max_idle_buffer_bytes) outbound_.shrink_to_fit();
  written_ = 0;
  if (finishing_) std::ignore = socket_.shutdown(asio::socket_base::shutdown_send, error);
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
