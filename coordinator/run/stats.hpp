#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "chromesh/protocol/accounts.hpp"

namespace chromesh::coordinator {

/// The work of one round, one stage or one run.
struct Traffic {
  std::uint64_t active_rounds = 0;
  std::uint64_t vertex_steps = 0;
  std::uint64_t messages = 0;
  std::uint64_t bits = 0;
  std::uint64_t retransmissions = 0;
  /// Messages that missed the round deadline.
  std::uint64_t late_messages = 0;
  /// Spent between the opening of rounds and their last reports.
  double round_seconds = 0;

  void add(const Traffic& more) {
    active_rounds += more.active_rounds;
    vertex_steps += more.vertex_steps;
    messages += more.messages;
    bits += more.bits;
    retransmissions += more.retransmissions;
    late_messages += more.late_messages;
    round_seconds += more.round_seconds;
  }
};

struct StageTraffic : Traffic {
  std::string name;
};

/// Percentiles of the time from a round's opening to its last report, by nearest rank.
struct Latency {
  double p50_ms = 0;
  double p90_ms = 0;
  double p99_ms = 0;
  double max_ms = 0;
};

/// The figures of a run. docs/running.md defines each.
struct RunStats : Traffic {
  std::uint32_t vertices = 0;
  std::uint64_t edges = 0;
  std::uint32_t max_degree = 0;
  std::uint32_t bandwidth_bits = 0;
  std::uint64_t palette = 0;
  std::uint64_t colors = 0;
  std::uint64_t uncolored_edges = 0;
  /// Edges that the initial coloring had given another color.
  std::uint64_t recolored_edges = 0;

  /// The last round with a message, in decimal.
  std::string rounds_exact = "0";
  /// The last round of the algorithm's fixed schedule, in decimal; empty if it has none.
  std::string last_scheduled_round;
  std::uint32_t max_message_bits = 0;
  /// How many messages had each size in bits, up to the cap.
  std::vector<std::uint64_t> message_sizes;
  /// Empty if a daemon's share is missing.
  std::string transcript;
  std::map<std::string, std::uint64_t> events;
  /// In order of first appearance.
  std::vector<StageTraffic> stages;

  std::uint32_t daemons = 0;
  std::uint64_t restarts = 0;
  std::uint64_t resumed_rounds = 0;
  std::uint64_t rejected_connections = 0;
  Incidents datagrams;
  Latency latency;
  double setup_seconds = 0;
  double run_seconds = 0;
};

}  // namespace chromesh::coordinator
