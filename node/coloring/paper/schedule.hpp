// The plan of a graph that can be run, with its slots numbered in 64 bits.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "chromesh/node/coloring/paper/plan.hpp"

namespace chromesh::coloring::paper {

/// An EpochPlan as vertices use it.
struct Layout {
  std::uint32_t step_length;
  /// Whether ℓ < n. If not, every chain ends with its first step. There are then no tips, and so
  /// no use for the notices, which only keep tips away from earlier steps.
  bool cuts_paths;
  std::uint64_t conflict_degree;
  LinialPlan linial;
  std::uint32_t search_levels;
  RoundingPlan rounding;
  PaperWidths widths;
  Timetable timetable;
};

class Schedule {
 public:
  /// Throws std::invalid_argument for a graph whose slots cannot be numbered in 64 bits.
  explicit Schedule(const Parameters& parameters);

  const Bounds& bounds() const { return plan_.bounds(); }
  std::uint32_t cap_bits() const { return plan_.cap_bits(); }
  const LinialPlan& shade_plan() const { return plan_.shade_plan(); }
  std::uint64_t search_parts() const { return plan_.search_parts(); }

  /// Epoch 0 computes ψ; chains are shifted from epoch 1 on.
  const Layout& layout(std::uint32_t epoch) const;
  std::uint32_t epoch_of(std::uint64_t slot) const;
  std::uint64_t first_slot(std::uint32_t epoch) const;
  Position locate(std::uint64_t slot) const;

  /// The exact number of a round, in decimal.
  std::string round_number(Round round) const;
  std::string last_round() const { return plan_.last_round().str(); }

 private:
  Plan plan_;
  std::vector<Layout> layouts_;  // by epoch; the last serves all later ones too
  std::uint64_t slots_per_epoch_ = 0;
};

}  // namespace chromesh::coloring::paper
