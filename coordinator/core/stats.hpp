#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "chromesh/protocol/accounts.hpp"

namespace chromesh::coordinator {

/// Where the time of rounds went, in seconds, on the daemon that was the last to report.
struct TimeSplit {
  double control = 0;
  double links = 0;
  double resends = 0;
  double computing = 0;
};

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
  /// Its parts.
  TimeSplit split = {};
  /// What these rounds add to the run if vertices wait only for the messages that they receive.
  double barrier_free_seconds = 0;

  void add(const Traffic& more) {
    active_rounds += more.active_rounds;
    vertex_steps += more.vertex_steps;
    messages += more.messages;
    bits += more.bits;
    retransmissions += more.retransmissions;
    late_messages += more.late_messages;
    round_seconds += more.round_seconds;
    split.control += more.split.control;
    split.links += more.split.links;
    split.resends += more.split.resends;
    split.computing += more.split.computing;
    barrier_free_seconds += more.barrier_free_seconds;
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

/// What a round waited for last: a message from one vertex to another, or else a vertex's step.
struct Last {
  VertexId vertex{};
  std::optional<VertexId> sender = {};

  friend auto operator<=>(const Last&, const Last&) = default;
};

/// The rounds in which something was last, and what they took beyond the control path.
struct Holdup {
  Last last;
  std::uint64_t rounds = 0;
  double seconds = 0;
};

/// The figures of a run. docs/running.md defines each.
struct RunStats : Traffic {
  /// The engine, as --mode names it.
  std::string_view mode;

  /// The last round with a message, in decimal.
  std::string rounds_exact = "0";
  std::uint32_t max_message_bits = 0;
  /// How many messages had each size in bits, up to the cap.
  std::vector<std::uint64_t> message_sizes;
  /// Empty if a daemon's share is missing.
  std::string transcript;
  std::map<std::string, std::uint64_t> events;
  /// In order of first appearance.
  std::vector<StageTraffic> stages;

  std::uint32_t daemons = 0;
  /// Edges whose ends are on different daemons.
  std::uint64_t cut_edges = 0;
  std::uint64_t restarts = 0;
  /// The seats that were given up.
  std::vector<std::uint32_t> lost_daemons;
  std::uint64_t resumed_rounds = 0;
  std::uint64_t rejected_connections = 0;
  Incidents datagrams;
  Latency latency;
  double setup_seconds = 0;
  double run_seconds = 0;
  /// The same span on the network's clock, which differs only in virtual time.
  double network_seconds = 0;
  /// What held up rounds, the longest first; only the first few.
  std::vector<Holdup> holdups;

  /// Adds to the run's totals and to those of the stage.
  void add(std::string_view stage, const Traffic& more) {
    auto found = std::ranges::find(stages, stage, &StageTraffic::name);
    if (found == stages.end()) found = stages.insert(found, {{}, std::string(stage)});
    found->add(more);
    Traffic::add(more);
  }
};

}  // namespace chromesh::coordinator
