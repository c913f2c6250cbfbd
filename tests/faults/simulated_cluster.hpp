// The cluster of mode `virtual`, in a world that kills its processes and breaks their connections.
#pragma once

#include "chromesh/coordinator/control/controller.hpp"
#include "chromesh/protocol/control.hpp"
#include "support/event_log.hpp"
#include "support/run.hpp"

namespace chromesh::testing {

/// What the world does on top of the fault plan. A seed decides where each blow falls.
struct Adversity {
  std::uint64_t seed = 0;
  wire::Micros latency{100};
  /// The chance that a send, or a write to a journal, is the one at which the next blow falls.
  double blow_chance = 0;
  int daemon_kills = 0;
  int coordinator_kills = 0;
  int broken_connections = 0;
  /// The chance that a datagram is replayed later, and sent to a wrong socket too.
  double replay_chance = 0;
  /// Whether daemons are told their seats.
  bool fixed_seats = true;
  /// Whether a restarted daemon finds half of its journal gone.
  bool amnesia = false;
};

struct ClusterRun {
  Checked result;
  /// As the last coordinator saw them.
  EventLog log;
  wire::Micros elapsed{};
  int kills = 0;
  int torn_writes = 0;
  int resumes = 0;
  /// The blows that had not fallen when the run ended.
  int spare_blows = 0;
  int replays = 0;
  int listings = 0;
  int log_pieces = 0;
  /// Of the orders and replies of rounds, and of the journal's records of them.
  std::size_t round_bytes = 0;
  std::size_t journal_bytes = 0;
  /// The fault plan's events, as daemons got them.
  std::vector<wire::Fault> faults;
};

/// As in mode `remote`.
ClusterRun run_cluster(const topology::Graph& graph, const AlgorithmEntry& entry,
                       const coordinator::JobOptions& options, std::uint32_t daemons,
                       const Adversity& adversity,
                       wire::Micros timeout = coordinator::ControlOptions{}.timeout);

}  // namespace chromesh::testing
