#pragma once

#include <map>
#include <vector>

#include "chromesh/coordinator/core/observer.hpp"

namespace chromesh::coordinator {

/// What the engine measured of a round.
struct RoundTiming {
  double seconds = 0;
  std::uint64_t retransmissions = 0;
  std::uint64_t late_messages = 0;
  std::optional<Last> last = {};
  /// All of `seconds` is computing, if none is given.
  std::optional<TimeSplit> split = {};
  double barrier_free_seconds = 0;
};

/// Decides which round comes next, gives the verdict on it, and adds the rounds up. It sees totals,
/// never a step or a payload, so its work does not grow with the graph. It does no I/O.
class Barrier {
 public:
  /// Closed rounds are shown to the observer, and added to `stats`.
  Barrier(const Job& job, Observer& observer, RunStats& stats);

  /// Opens the next round in which anything happens, given the earliest that a vertex waits for;
  /// false if there is none. Throws RunStopped if that round is past the limit.
  bool open(Round earliest_wake);
  Round round() const { return record_.round; }
  /// What has become of the network as that round opened.
  const std::optional<wire::Changes>& changes() const { return changes_; }

  /// Takes some of the open round's steps, in any order.
  void add(const StepTotals& totals);
  /// After all of them: throws RunStopped for the lowest vertex that threw or broke the model, so
  /// that every mode gives the same verdict.
  void judge() const;
  [[noreturn]] void violation(const std::string& what) const;
  void close(const RoundTiming& timing);

  /// Completes the stats. Call once, last.
  void finish();

 private:
  void enforce_round_limit(Round next);
  std::string describe(const Breach& breach) const;

  const Job& job_;
  Observer& observer_;
  RunStats& stats_;
  /// Whether the open round is the one that only delivers the last allowed round's messages.
  bool past_limit_ = false;
  bool in_flight_ = false;
  std::uint64_t opened_ = 0;
  RoundRecord record_;
  std::optional<wire::Changes> changes_;
  /// Of the open round. A value may come several times in its lists.
  StepTotals totals_;

  std::map<std::uint32_t, std::uint64_t> event_counts_;
  std::vector<float> latencies_ms_;
  std::map<Last, Holdup> holdups_;
  std::optional<Round> last_with_message_;
};

}  // namespace chromesh::coordinator
