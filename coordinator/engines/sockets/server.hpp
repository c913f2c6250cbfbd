#pragma once

#include <functional>
#include <memory>

#include "chromesh/coordinator/control/controller.hpp"

namespace chromesh::coordinator {

/// The coordinator's listening socket and its connections. Only those that prove that they hold
/// the token reach the controller; the others are counted and dropped.
class Server : public Connections {
 public:
  /// Throws InputError if it cannot listen there.
  static std::unique_ptr<Server> listen(const wire::HostPort& address, const wire::Token& token,
                                        Observer& observer);
  /// On a Unix socket, under a name of its own.
  static std::unique_ptr<Server> listen_locally(const wire::Token& token, Observer& observer);

  /// HOST:PORT, with the port that the system chose if it was 0; or the Unix socket's name.
  virtual std::string address() const = 0;
  virtual wire::Micros now() const = 0;

  /// Runs until the controller is done, and calls `supervise` about a hundred times a second.
  virtual void serve(Controller& controller, const std::function<void()>& supervise) = 0;

  /// Gives the last messages a moment to reach the daemons.
  virtual void linger() = 0;

  virtual std::uint64_t rejected_connections() const = 0;
};

}  // namespace chromesh::coordinator
