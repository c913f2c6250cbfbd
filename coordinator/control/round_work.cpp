#include "chromesh/coordinator/control/round_work.hpp"

#include "chromesh/coordinator/core/sort_by_vertex.hpp"

namespace chromesh::coordinator {

RoundWork::RoundWork(const Job& job, const Placement& placement, Barrier& barrier)
    : job_(job), placement_(placement), barrier_(barrier), order_index_(placement.seats()) {}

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
  steps_.clear();
  const wire::Failure* failure = nullptr;
  for (const wire::Report& report : round.reports) {
    report.for_each_step([&](const StepAccount& step) { steps_.push_back(step); });
    if (report.failure && (failure == nullptr || report.failure->vertex < failure->vertex)) {
      failure = &*report.failure;
    }
  }
  sort_by_vertex(steps_, scratch_, job_.network.vertices(),
                 [](const StepAccount& step) { return step.vertex; });
  const std::span<const Call> calls = barrier_.calls();
  if (!std::ranges::equal(steps_, calls, {}, &StepAccount::vertex, &Call::vertex)) mismatch();
  for (std::size_t index = 0; index < calls.size(); ++index) {
    if (failure != nullptr && failure->vertex <= calls[index].vertex) {
      throw job_.program_failure(*failure->vertex, failure->text, barrier_.round());
    }
    barrier_.report(calls[index], steps_[index]);
  }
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
