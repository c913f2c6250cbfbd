#include "chromesh/node/coloring/paper/schedule.hpp"

#include <algorithm>
#include <stdexcept>

namespace chromesh::coloring::paper {
namespace {

// Limits under which every count of a run fits 64 bits, with room for 2^14 epochs.
constexpr std::uint64_t largest_conflict_degree = std::uint64_t{1} << 52;
constexpr std::uint64_t most_slots_per_epoch = std::uint64_t{1} << 50;

[[noreturn]] void refuse(const Parameters& parameters) {
  throw std::invalid_argument(
      "the schedule of `paper` is too long to number for n=" + std::to_string(parameters.vertices) +
      " and Δ=" + std::to_string(parameters.max_degree) + " (it takes Δ up to " +
      std::to_string(Bounds::largest_degree) +
      " and n up to about ten million); use the default algorithm");
}

Plan plan_of(const Parameters& parameters) {
  if (parameters.max_degree > Bounds::largest_degree) refuse(parameters);
  Plan plan(parameters, parameters.vertices);
  for (const EpochPlan& epoch : plan.epochs()) {
    if (epoch.conflict_degree > largest_conflict_degree || epoch.slots() > most_slots_per_epoch) {
      refuse(parameters);
    }
  }
  return plan;
}

Timetable timetable_of(const EpochPlan& epoch, std::uint32_t cap_bits) {
  Timetable timetable;
  for (const BlockPlan& block : epoch.blocks) {
    std::vector<Run> pattern;
    pattern.reserve(block.pattern.size());
    for (const RunPlan& run : block.pattern) {
      pattern.push_back({run.part, saturated(run.slots), run.congestion,
                         saturated(run.slot_rounds(epoch.step_length, cap_bits))});
    }
    timetable.add(block.block, block.repeats, std::move(pattern));
  }
  return timetable;
}

}  // namespace

Schedule::Schedule(const Parameters& parameters) : plan_(plan_of(parameters)) {
  for (const EpochPlan& epoch : plan_.epochs()) {
    layouts_.push_back({.step_length = epoch.step_length.convert_to<std::uint32_t>(),
                        .cuts_paths = epoch.step_length < parameters.vertices,
                        .conflict_degree = saturated(epoch.conflict_degree),
                        .linial = epoch.linial,
                        .search_levels = epoch.search_levels,
                        .rounding = epoch.rounding,
                        .widths = epoch.widths,
                        .timetable = timetable_of(epoch, parameters.cap_bits)});
    slots_per_epoch_ = std::max(slots_per_epoch_, layouts_.back().timetable.slots());
  }
}

const Layout& Schedule::layout(std::uint32_t epoch) const {
  return layouts_[std::min<std::size_t>(epoch, layouts_.size() - 1)];
}

std::uint32_t Schedule::epoch_of(std::uint64_t slot) const {
  return static_cast<std::uint32_t>(slot / slots_per_epoch_);
}

std::uint64_t Schedule::first_slot(std::uint32_t epoch) const {
  std::uint64_t end = 0;
  if (__builtin_mul_overflow(std::uint64_t{epoch} + 1, slots_per_epoch_, &end)) {
    throw std::overflow_error("epoch " + std::to_string(epoch) + " has slots beyond 2^64");
  }
  return end - slots_per_epoch_;
}

Position Schedule::locate(std::uint64_t slot) const {
  return layout(epoch_of(slot)).timetable.locate(slot % slots_per_epoch_);
}

std::string Schedule::round_number(Round round) const {
  // Slot 0 counts its ticks from 1, like the rounds; all others from 0.
  if (round.slot == 0) return std::to_string(round.tick);
  const std::uint32_t epoch = epoch_of(round.slot);
  const Big before = plan_.rounds_before(epoch) + plan_.rounds_within(epoch, locate(round.slot));
  return (before + round.tick + 1).str();
}

}  // namespace chromesh::coloring::paper
