#include "chromesh/coordinator/control/journal_v1.hpp"

namespace chromesh::coordinator {

RoundsOfVersion1::RoundsOfVersion1(const Network& network, const Placement& placement,
                                   const Assignments& assignments)
    : network_(network), placement_(placement), assignments_(assignments) {
  for (wire::Seat seat = 0; seat < placement.seats(); ++seat) {
    wakes_.emplace_back(static_cast<std::uint32_t>(placement.hosted(seat).size()));
  }
}

wire::ClosedRoundRecord RoundsOfVersion1::convert(const wire::ClosedRoundRecordV1& old) {
  wire::ClosedRoundRecord round{old.duration, std::exchange(in_flight_, 0), {}};
  for (const wire::ReportV1& report : old.reports) {
    round.reports.push_back(convert(report));
    for (const wire::ReportV1::Step& step : report.steps) {
      round.late_messages -= step.received;
      in_flight_ += step.sent;
    }
  }
  return round;
}

// What was received has been compared already, and is left out.
wire::Report RoundsOfVersion1::convert(const wire::ReportV1& old) {
  if (old.steps.empty() || raw(old.steps[0].vertex) >= network_.vertices()) {
    throw wire::ProtocolError("a report of no vertex");
  }
  wire::Report report;
  const wire::Seat seat = report.seat = placement_.seat_of(old.steps[0].vertex);
  const std::span<const VertexId> hosted = placement_.hosted(seat);
  std::map<wire::Peer, wire::Flow> flows;
  std::span<const wire::ReportV1::Use> uses = old.uses;
  for (const wire::ReportV1::Step& step : old.steps) {
    placement_.check_hosts(seat, step.vertex);
    wakes_[seat].set(
        static_cast<std::uint32_t>(std::ranges::lower_bound(hosted, step.vertex) - hosted.begin()),
        step.wake);
    for (const auto [port, bits] : uses.subspan(step.received, step.sent)) {
      if (raw(port) >= network_.degree(step.vertex))
        throw wire::ProtocolError("a message on no link");
      const VertexId receiver = network_.far_ends(step.vertex)[raw(port)].vertex;
      const wire::Peer peer = placement_.peer(seat, placement_.seat_of(receiver));
      wire::Flow& flow = flows[peer];
      flow = {peer, flow.count + 1,
              flow.digest + wire::digest(assignments_.key(step.vertex, receiver), bits)};
      count(report.sizes, bits);
    }
    uses = uses.subspan(std::size_t{step.received} + step.sent);
  }
  for (std::size_t i = 0; i < old.events.size(); i += wire::ReportV1::numbers_per_event)
    count(report.events, old.events[i]);
  for (const auto& [peer, flow] : flows) report.sent.push_back(flow);
  report.steps = old.steps.size();
  report.wake = wakes_[seat].earliest();
  report.waker = hosted[report.wake == never ? 0 : wakes_[seat].first_sleeper()];
  report.last_vertex = old.steps.back().vertex;
  report.incidents = old.incidents;
  return report;
}

}  // namespace chromesh::coordinator
