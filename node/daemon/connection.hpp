// Includes Asio: only for the files that drive sockets.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "chromesh/node/daemon/control_socket.hpp"
#include "chromesh/protocol/control.hpp"
#include "chromesh/protocol/secure_channel.hpp"

namespace chromesh::daemon {

/// The monotonic clock that daemons and the coordinator hand to their logic.
inline wire::Micros clock_now() {
  return std::chrono::duration_cast<wire::Micros>(
      std::chrono::steady_clock::now().time_since_epoch());
}

/// Either end of a control connection. It keeps itself alive until it has closed.
class Connection : public std::enable_shared_from_this<Connection> {
 public:
  struct Closure {
    std::string reason;
    bool wrong_token = false;
  };

  /// None is called from within send(), finish() or abort().
  struct Handlers {
    std::function<void()> secured;
    /// May throw wire::ProtocolError, which closes the connection.
    std::function<void(wire::ByteView)> message;
    /// Called once, last.
    std::function<void(const Closure&)> closed;
  };

  Connection(ControlSocket socket, const wire::TlsContext& tls, Handlers handlers);

  void start();

  /// Never blocks. Does nothing before the connection is secured, or after it has begun to close.
  void send(const auto& message) {
    if (finishing_ || !channel_.established()) return;
    channel_.send([&](wire::Bytes& bytes) { wire::append_encoded(bytes, message); });
    flush();
  }
  /// For the handler of a message that has no more use for its bytes.
  void release_message() { channel_.release_message(); }

  /// Waits for the peer without the event loop, and passes on its messages. False if nothing has
  /// come within max_awaiting_time.
  bool await_input();
  static constexpr std::chrono::milliseconds max_awaiting_time{50};

  /// Sends what is queued, and closes when the peer has. Closing first could discard that data.
  void finish();

  void abort();

 private:
  void watch();
  /// False if there was none.
  bool take_input(int flags);
  void digest(wire::ByteView bytes);
  void flush();

  ControlSocket socket_;
  bool is_local_;
  wire::SecureChannel channel_;
  Handlers handlers_;
  bool blocks_ = false;
  bool write_blocked_ = false;
  bool finishing_ = false;
  std::optional<Closure> closure_;
};

}  // namespace chromesh::daemon
