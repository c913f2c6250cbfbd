#include "chromesh/coordinator/core/fault_schedule.hpp"

#include <fmt/format.h>

#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {

FaultSchedule::FaultSchedule(const Job& job, Observer& observer) : job_(job), observer_(observer) {
  for (const FaultEvent& event : job.options.faults.events) events_.push_back(&event);
  std::ranges::sort(events_, [](const FaultEvent* a, const FaultEvent* b) {
    return a->round == b->round ? a < b : decimal_less(a->round, b->round);
  });
}

std::span<const FaultEvent* const> FaultSchedule::take(Round round) {
  if (fired_ == events_.size()) return {};
  const std::size_t first = fired_;
  const std::string number = job_.algorithm->round_number(round);
  while (fired_ < events_.size() && !decimal_less(number, events_[fired_]->round)) ++fired_;
  return std::span(events_).subspan(first, fired_ - first);
}

void FaultSchedule::skip(Round round) {
  take(round);
  announced_ = job_.history->changes().size();
}

// Losses have been announced when they were found.
void FaultSchedule::announce_changes(Round round) {
  constexpr std::size_t most_announced = 50;
  const std::vector<Change>& changes = job_.history->changes();
  if (announced_ == changes.size()) return;
  for (; announced_ < changes.size(); ++announced_) {
    if (announced_ == most_announced) observer_.note("further changes are only in the stats");
    if (announced_ >= most_announced || changes[announced_].lost) continue;
    observer_.fault(job_.label(round) + ": " +
                    coordinator::describe(changes[announced_], job_.network));
  }
  if (const auto restart = changes.back().restart; restart && announced_ <= most_announced) {
    observer_.fault(fmt::format(
        "{}: all programs restart from their own outputs, told of {} and a degree of {}",
        job_.label(round), count_of(restart->vertices, "vertex", "vertices"), restart->max_degree));
  }
}

FaultSchedule::Due FaultSchedule::fire(Round round) {
  announce_changes(round);
  Due due;
  for (const FaultEvent* event : take(round)) {
    observer_.fault(job_.label(round) + ": fault: " + describe(*event));
    if (event->kind != FaultEvent::Kind::oversize) {
      due.faults.push_back(event);
      continue;
    }
    const VertexId vertex = job_.network.id_at(event->vertices[0]);
    const auto place = std::ranges::lower_bound(due.oversize, vertex);
    if (place == due.oversize.end() || *place != vertex) due.oversize.insert(place, vertex);
  }
  return due;
}

std::string FaultSchedule::describe(const FaultEvent& event) const {
  const std::string vertex = job_.network.label(job_.network.id_at(event.vertices[0]));
  const std::string duration =
      event.duration == wire::forever
          ? "for good"
          : fmt::format("for {:g} ms", static_cast<double>(event.duration.count()) / 1e3);
  switch (event.kind) {
    case FaultEvent::Kind::crash:
      return "crash of " + vertex + (event.restart ? "" : ", with no restart");
    case FaultEvent::Kind::pause:
      return fmt::format("pause of {} {}", vertex, duration);
    case FaultEvent::Kind::partition:
      return fmt::format("{} cut off {}", count_of(event.vertices.size(), "vertex", "vertices"),
                         duration);
    case FaultEvent::Kind::oversize:
      break;
  }
  return "oversized message from " + vertex;
}

void FaultSchedule::report_unfired() const {
  if (fired_ == events_.size()) return;
  observer_.note(fmt::format("{} never fired: the run ended before round {}",
                             count_of(events_.size() - fired_, "fault event"),
                             events_[fired_]->round));
}

}  // namespace chromesh::coordinator
