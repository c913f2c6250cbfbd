#pragma once

#include <cstdint>
#include <functional>
#include <queue>
#include <stdexcept>
#include <string>
#include <vector>

#include "chromesh/node/coloring/paper/schedule.hpp"

namespace chromesh::coloring::paper {

/// The slots at whose start a vertex has something to do, earliest on top.
using Agenda = std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>>;

/// A vertex in one round, with its place in the schedule.
struct SlotContext : Context {
  const Schedule& schedule;
  const Layout& layout;
  Position at;
  Agenda& agenda;

  std::uint64_t slot_of(const Position& position) const {
    return schedule.first_slot(rules.epoch) + layout.timetable.slot_of(position);
  }

  /// Has the vertex open that slot of this epoch. Asking for the slot being opened does nothing.
  void plan(const Position& position) const { agenda.push(slot_of(position)); }
  void plan_next_epoch() const { agenda.push(schedule.first_slot(rules.epoch + 1)); }

  template <class Record>
  void post(Port port, Record record) const {
    vertex.links.send(port, record, layout.widths);
  }

  template <class Record>
  void post_to_all(const Record& record) const {
    for (std::uint32_t port = 0; port < vertex.colors.degree(); ++port) post(Port{port}, record);
  }
};

/// Ends the run if something that the paper proves does not hold.
inline void require(bool holds, const char* claim) {
  if (!holds) throw std::logic_error(std::string("a claim of the paper failed: ") + claim);
}

}  // namespace chromesh::coloring::paper
