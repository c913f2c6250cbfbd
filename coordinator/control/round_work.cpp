#include "chromesh/coordinator/control/round_work.hpp"

namespace chromesh::coordinator {

RoundWork::RoundWork(const Job& job, const Placement& placement, Barrier& barrier)
    : job_(job),
      placement_(placement),
      barrier_(barrier),
      order_index_(placement.seats()),
      reported_(job.network.vertices()) {}

std::vector<std::pair<wire::Seat, wire::Open>> RoundWork::divide(
    wire::Turn turn, std::span<const VertexId> oversize) {
  std::vector<std::pair<wire::Seat, wire::Open>> orders;
  for (const Call& call : barrier_.calls()) {
    const wire::Seat seat = placement_.seat_of(call.vertex);
    std::uint32_t& index = order_index_[seat];
    if (index >= orders.size() || orders[index].first != seat) {
      index = static_cast<std::uint32_t>(orders.size());
      orders.emplace_back(seat, wire::Open{turn, barrier_.round(), {}, {}, {}});
    }
    wire::Open& open = orders[index].second;
    open.vertices.push_back(call.vertex);
    for (const Arrival& arrival : call.arrivals)
      open.expected.push_back({call.vertex, arrival.port});
    if (std::ranges::binary_search(oversize, call.vertex)) open.oversize.push_back(call.vertex);
  }
  return orders;
}

void RoundWork::audit(const wire::ClosedRoundRecord& round) {
  std::size_t steps = 0;
  for (const wire::Report& report : round.reports) {
    Reported next{&report};
    for (const wire::StepSummary& step : report.steps) {
      if (raw(step.vertex) >= reported_.size()) mismatch();
      next.step = &step;
      reported_[raw(step.vertex)] = next;
      next.first_use += step.received + step.sent;
      next.first_note += step.notes;
    }
    steps += report.steps.size();
  }
  if (steps != barrier_.calls().size()) mismatch();
  for (const Call& call : barrier_.calls()) audit_step(call);
}

void RoundWork::audit_step(const Call& call) {
  const auto [report, step, first_use, first_note] = std::exchange(reported_[raw(call.vertex)], {});
  if (step == nullptr) mismatch();
  if (report->failure && report->failure->vertex == call.vertex) {
    throw job_.program_failure(call.vertex, report->failure->text, barrier_.round());
  }
  events_.clear();
  for (const wire::Note& note : std::span(report->notes).subspan(first_note, step->notes)) {
    Event& event = events_.emplace_back(Event{note[0]});
    std::copy(note.begin() + 1, note.end(), event.values.begin());
  }
  const std::span<const LinkUse> uses = std::span(report->uses).subspan(first_use);
  barrier_.report(call, {uses.first(step->received), uses.subspan(step->received, step->sent),
                         events_, step->wake});
}

void RoundWork::mismatch() const {
  throw RunStopped(Outcome::model_violated,
                   job_.label(barrier_.round()) +
                       ": the vertices that stepped are not the ones that were called");
}

void RoundWork::close(const wire::ClosedRoundRecord& round) {
  RoundTiming timing{std::chrono::duration<double>(round.duration).count()};
  for (const wire::Report& report : round.reports) {
    timing.retransmissions += report.incidents[Incident::asked_again];
    if (!report.steps.empty()) timing.slowest = report.steps.back().vertex;
  }
  barrier_.close(timing);
}

}  // namespace chromesh::coordinator
