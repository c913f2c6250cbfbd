#pragma once

#include <span>
#include <vector>

#include "chromesh/coordinator/core/job.hpp"
#include "chromesh/coordinator/core/totals.hpp"
#include "chromesh/coordinator/core/wake_queue.hpp"
#include "chromesh/protocol/accounts.hpp"

namespace chromesh::coordinator {

/// A message in flight, as its sender reported it.
struct Arrival {
  VertexId receiver{};
  Port port{};
  std::uint32_t bits = 0;
  /// Where the payload starts if its round's payloads are laid end to end in 64-bit words, in the
  /// order reported. The simulator keeps them so.
  std::uint32_t first_word = 0;
};

/// A vertex that is to step in the open round.
struct Call {
  VertexId vertex{};
  /// In order of port.
  std::span<const Arrival> arrivals;
};

/// What the driver measured of a round.
struct RoundTiming {
  double seconds = 0;
  std::uint64_t retransmissions = 0;
  std::optional<VertexId> slowest = {};
};

/// Decides which round comes next and who steps in it, and holds every step to the model. It sees
/// ports and sizes, never a payload, and does no I/O. A round costs its active vertices.
class Barrier {
 public:
  /// Closed rounds are shown to the observer, and added to `stats`. Only under the job's round
  /// deadline may a vertex step without a message that was sent to it.
  Barrier(const Job& job, Observer& observer, RunStats& stats);

  /// Opens the next round in which anything happens; false if there is none.
  /// Throws RunStopped if that round is past the limit.
  bool open();

  Round round() const { return record_.round; }

  /// In order of ID.
  std::span<const Call> calls() const { return calls_; }

  /// Adds a vertex to the open round, before any report. The model lets any vertex be stepped.
  void also_call(VertexId vertex);

  /// Takes the steps in the order of calls(), so that every mode finds the same violation first.
  /// Throws RunStopped for a step that breaks the model.
  void report(const Call& call, const StepAccount& step);

  /// The same for a driver that itself delivered the call's arrivals, and so has none to compare.
  void report_actions(const StepAccount& step);

  /// Starts to load what the report of that call will need.
  [[gnu::always_inline]] void prefetch(const Call& call) const {
    __builtin_prefetch(job_.network.far_ends(call.vertex).data());
    wakes_.prefetch(call.vertex);
  }

  void close(const RoundTiming& timing);

  /// Completes the stats. Call once, last.
  void finish();

 private:
  void enforce_round_limit(Round next);
  void list_calls();
  void audit_received(const Call& call, std::span<const LinkUse> received);
  void audit_sent(VertexId sender, std::span<const LinkUse> sent);
  [[noreturn, gnu::cold]] void violation(const std::string& what) const;

  const Job& job_;
  RunStats& stats_;
  /// Whether the open round is the one that only delivers the last allowed round's messages.
  bool past_limit_ = false;
  std::uint64_t opened_ = 0;
  RoundRecord record_;
  WakeQueue wakes_;
  std::vector<VertexId> waking_;
  std::vector<Call> calls_;
  std::vector<Arrival> arriving_;
  std::vector<Arrival> in_flight_;
  std::uint32_t words_in_flight_ = 0;
  /// For each port number, the last step that sent on it.
  std::vector<std::uint64_t> port_used_in_;
  std::uint64_t steps_ = 0;
  Totals totals_;
};

}  // namespace chromesh::coordinator
