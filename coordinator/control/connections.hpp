#pragma once

#include "chromesh/protocol/control.hpp"

namespace chromesh::coordinator {

/// Names one authenticated connection, and is never used again.
enum class ConnectionId : std::uint64_t {};

/// The coordinator's connections: real ones, or a test's. Neither call comes back into the caller,
/// and both do nothing on a connection that is gone.
class Connections {
 public:
  virtual ~Connections() = default;

  virtual void send(ConnectionId connection, const wire::Order& order) = 0;

  /// Closes the connection after what has been sent. No more of its replies are passed on.
  virtual void hang_up(ConnectionId connection) = 0;

  /// Where the connection comes from, for messages; empty if that is not known.
  virtual std::string origin(ConnectionId /*connection*/) const { return {}; }
};

}  // namespace chromesh::coordinator
