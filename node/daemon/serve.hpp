#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "chromesh/node/daemon/daemon.hpp"
#include "chromesh/protocol/secure_channel.hpp"

namespace chromesh::daemon {

/// The descriptors of a daemon apart from its vertices' sockets: its connection, its journal, its
/// log, and three for Asio.
inline constexpr std::size_t descriptors_per_daemon = 6;

struct ServeOptions {
  wire::HostPort coordinator;
  /// In its place, the name of a local run's Unix socket.
  std::string local_socket;
  std::shared_ptr<const wire::TlsContext> tls;
  /// Names or addresses. Both default to the address from which the coordinator is reached.
  std::string bind;
  std::string advertise;
  /// 0 for any.
  std::uint16_t first_port = 0;
  std::optional<wire::Seat> seat;
  /// Empty for no journal.
  std::string state_dir;
  /// How long to look for the coordinator, at first and whenever it is lost.
  Micros patience = std::chrono::minutes(10);
  /// Started by the coordinator itself: it ends with its connection, and never reconnects.
  bool supervised = false;
  /// If given, the daemon ends soon after it becomes true.
  const std::atomic<bool>* stop = nullptr;
  std::function<void(const std::string&)> log;
};

/// Runs one daemon on real sockets, in the calling thread, until it ends.
Ending serve(const ServeOptions& options, const std::vector<AlgorithmEntry>& algorithms);

}  // namespace chromesh::daemon
