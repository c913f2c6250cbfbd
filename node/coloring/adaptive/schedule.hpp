// The timetable of `adaptive`. It follows from n, Δ, B and the options, never from progress.
#pragma once

#include <cstdint>
#include <string_view>

#include "chromesh/node/coloring/adaptive/fan_trials.hpp"
#include "chromesh/node/coloring/greedy.hpp"
#include "chromesh/node/coloring/vertex.hpp"

namespace chromesh::coloring::adaptive {

/// The stages of an epoch in order; search and path repeat for each construction phase.
enum class StageKind : std::uint8_t { offers, search, path, marking, relay, selection, shift };

struct Stage {
  StageKind kind = StageKind::offers;
  std::uint32_t phase = 0;  ///< of search and path; from 1
  std::uint64_t start = 0;
  std::uint64_t end = 0;  ///< the next stage's start
};

/// Asks a neighbor for its offer, which holds until the epoch ends.
using Ask = Signal<Tag::ask>;

std::string_view name_of(StageKind kind);

struct Epoch {
  EpochRules rules;
  std::uint32_t phases = 0;  ///< T
  std::uint64_t start = 0;
  std::uint64_t end = 0;
  std::array<std::uint64_t, 7> stage_rounds{};  ///< by StageKind

  Stage first_stage() const;
  /// The stage that follows; after the last, one that starts at `end`.
  Stage after(const Stage& stage) const;
  Stage stage_at(std::uint64_t round) const;
};

class Schedule {
 public:
  /// How many available colors a vertex tells its neighbors.
  static constexpr std::uint32_t offer_limit = GreedyStart::hint_count;
  static constexpr std::uint32_t tips_per_path = 2;

  Schedule(const Parameters& parameters, bool multi_step);

  const GreedyClock& greedy_clock() const { return greedy_clock_; }
  const TrialClock& trial_clock() const { return trial_clock_; }

  /// The greedy start and the fan trials count as epoch 0, which has no stages.
  const Epoch& greedy_epoch() const { return early_epochs_.front(); }
  Epoch after(const Epoch& epoch) const;
  /// The epoch of a round. Beyond the early ones it is found by counting on from `earlier`.
  Epoch epoch_at(std::uint64_t round, const Epoch& earlier) const;

 private:
  std::uint32_t phases_in(std::uint32_t epoch, std::uint32_t period) const;

  std::uint32_t vertices_;
  std::uint32_t cap_bits_;
  std::uint64_t first_step_length_;
  std::uint32_t epochs_per_period_;
  std::uint32_t most_phases_;
  Widths widths_;
  GreedyClock greedy_clock_;
  TrialClock trial_clock_;
  std::vector<Epoch> early_epochs_;  // worked out once, for all vertices that share the schedule
};

}  // namespace chromesh::coloring::adaptive
