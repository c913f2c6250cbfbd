#include "chromesh/node/coloring/paper/timetable.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "chromesh/protocol/ids.hpp"

namespace chromesh::coloring::paper {

std::string_view name_of(Block block) {
  constexpr std::array<std::string_view, 13> names{
      "hello",   "distance-2 linial", "distance-2 reduction", "offers",
      "notices", "construction",      "construction",         "marking",
      "relay",   "port naming",       "conflict linial",      "rounding",
      "shift"};
  return names[raw(block)];
}

void Timetable::add(Block block, std::uint64_t repeats, std::vector<Run> pattern) {
  Entry entry{block, repeats, std::move(pattern), slots_};
  for (const Run& run : entry.pattern) entry.pattern_slots += run.slots;
  slots_ += repeats * entry.pattern_slots;
  entries_.push_back(std::move(entry));
}

const Timetable::Entry& Timetable::entry_of(Block block) const {
  return entries_.at(std::size_t{raw(block)} - raw(entries_.front().block));
}

std::uint64_t Timetable::slot_of(const Position& position) const {
  const Entry& entry = entry_of(position.block);
  std::uint64_t slot = entry.first_slot + position.repeat * entry.pattern_slots;
  for (const Run& run : entry.pattern) {
    if (run.part == position.part && position.index < run.slots &&
        position.repeat < entry.repeats) {
      return slot + position.index;
    }
    slot += run.slots;
  }
  throw std::logic_error("the schedule has no such slot");
}

Position Timetable::locate(std::uint64_t slot) const {
  if (slot >= slots_) throw std::logic_error("the schedule has no such slot");
  const Entry& entry = *(std::ranges::upper_bound(entries_, slot, {}, &Entry::first_slot) - 1);
  Position position{.block = entry.block,
                    .repeat = (slot - entry.first_slot) / entry.pattern_slots,
                    .index = (slot - entry.first_slot) % entry.pattern_slots};
  for (const Run& run : entry.pattern) {
    position.part = run.part;
    if (position.index < run.slots) break;
    position.index -= run.slots;
  }
  return position;
}

const Run& Timetable::run_of(const Position& position) const {
  return *std::ranges::find(entry_of(position.block).pattern, position.part, &Run::part);
}

}  // namespace chromesh::coloring::paper
