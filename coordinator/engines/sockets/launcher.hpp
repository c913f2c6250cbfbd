#pragma once

#include <memory>
#include <string>
#include <vector>

#include "chromesh/coordinator/control/placement.hpp"
#include "chromesh/coordinator/core/job.hpp"

namespace chromesh::coordinator {

/// What every daemon of a local run is given.
struct LaunchOrders {
  /// The name of the coordinator's Unix socket.
  std::string socket;
  wire::Token token;
  /// Empty for no journals.
  std::string state_dir;
};

/// Daemons that start together.
struct DaemonGroup {
  wire::Seat first = 0;
  std::uint32_t count = 0;
  /// The loopback address of their sockets.
  std::string address;
  /// Whether each gets a process of its own. If not, they share one, and die together.
  bool apart = false;
};

struct DaemonExit {
  DaemonGroup group;
  /// Continues the daemon's name: "was killed by SIGKILL".
  std::string how;
  /// Whether the cause lay outside the daemon, so that a new one would fare better.
  bool worth_restarting = false;
};

/// Starts a local run's daemons. None that can be ended outlives it.
class Launcher {
 public:
  virtual ~Launcher() = default;

  /// Throws std::system_error.
  virtual void start(const DaemonGroup& group) = 0;

  /// Those that have ended since the last call. Never blocks.
  virtual std::vector<DaemonExit> exits() = 0;

  /// Gives daemons that have been dismissed a moment to end by themselves.
  virtual void await_departure() {}
};

/// Each daemon is a thread of this process. Close their connections before destroying it.
std::unique_ptr<Launcher> thread_launcher(const LaunchOrders& orders, const AlgorithmEntry& entry);

/// Daemons are child processes. Throws InputError if the command cannot be executed.
std::unique_ptr<Launcher> process_launcher(const LaunchOrders& orders,
                                           const std::vector<std::string>& command);

}  // namespace chromesh::coordinator
