// The plan in rounds. Only here does ℓ have its full size, and no vertex waits on this.
#include <algorithm>

#include "chromesh/node/coloring/paper/plan.hpp"

namespace chromesh::coloring::paper {

Big RunPlan::slot_rounds(const Big& step_length, std::uint32_t cap_bits) const {
  const std::uint32_t room = Links::room(cap_bits);
  return (hops + paths * step_length) * ((congestion * record_bits + room - 1) / room) + 1;
}

std::uint32_t Plan::first_full_epoch() const {
  std::uint32_t epoch = 1;
  while (step_length(epoch) < full_length_) ++epoch;
  return epoch;
}

Big Plan::rounds_before(const Big& epoch) const {
  const std::uint32_t full = first_full_epoch();
  Big rounds = 0;
  for (std::uint32_t earlier = 0; earlier < full && earlier < epoch; ++earlier) {
    rounds += rounds_within(earlier);
  }
  return epoch > full ? rounds + (epoch - full) * rounds_within(full) : rounds;
}

Big Plan::rounds_within(std::uint32_t epoch, const std::optional<Position>& position) const {
  const EpochPlan& plan = epochs_[std::min<std::size_t>(epoch, epochs_.size() - 1)];
  const Big length = step_length(epoch);
  Big rounds = 0;
  for (const BlockPlan& block : plan.blocks) {
    const bool is_last = position && position->block == block.block;
    Big pattern = 0;
    for (const RunPlan& run : block.pattern) {
      Big slot = run.slot_rounds(length, cap_bits_);
      if (run.part == Part::unused) slot *= bounds_.phases * (length - plan.step_length);
      if (is_last && run.part == position->part) rounds += pattern + position->index * slot;
      pattern += run.slots * slot;
    }
    if (is_last) return rounds + position->repeat * pattern;
    rounds += block.repeats * pattern;
  }
  return rounds;
}

// Each epoch with the full ℓ colors 1/(4D) of the uncolored edges, so 4D of them halve the rest.
Big Plan::last_round() const {
  const Big edges = bounds_.vertices * bounds_.max_degree / 2;
  const Big epochs = 4 * std::max(epochs_.back().conflict_degree, Big(1)) * width_of(edges);
  return rounds_before(first_full_epoch() + epochs);
}

}  // namespace chromesh::coloring::paper
