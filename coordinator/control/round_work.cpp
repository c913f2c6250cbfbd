#include "chromesh/coordinator/control/round_work.hpp"

#include <fmt/format.h>

namespace chromesh::coordinator {

using wire::seconds;

RoundWork::RoundWork(const Job& job, const Placement& placement, Barrier& barrier)
    : job_(job),
      placement_(placement),
      barrier_(barrier),
      wakes_(placement.seats()),
      retired_(placement.seats()) {
  for (wire::Seat seat = 0; seat < placement.seats(); ++seat)
    wakers_.push_back(placement.hosted(seat)[0]);
}

bool RoundWork::open() {
  if (!barrier_.open(wakes_.earliest())) return false;
  wakes_.take(barrier_.round(), waking_);
  return true;
}

RoundWork::BySeat<wire::Open> RoundWork::orders(wire::Turn turn,
                                                std::span<const VertexId> oversize) const {
  std::vector<wire::Seat> seats = waking_;
  for (const auto& [seat, flow] : inbound_) seats.push_back(seat);
  for (const VertexId vertex : oversize) seats.push_back(placement_.seat_of(vertex));
  const std::optional<wire::Changes>& changes = barrier_.changes();
  if (changes) {
    for (const auto& [kind, end] : changes->vertices)
      seats.push_back(placement_.seat_of(end.vertex));
    for (wire::Seat seat = 0; changes->restart && seat < placement_.seats(); ++seat)
      seats.push_back(seat);
  }
  std::erase_if(seats, [&](wire::Seat seat) { return retired_[seat]; });
  std::ranges::sort(seats);
  seats.erase(std::unique(seats.begin(), seats.end()), seats.end());

  BySeat<wire::Open> orders;
  orders.reserve(seats.size());
  for (const wire::Seat seat : seats) {
    wire::Open& open = orders.emplace_back(seat, wire::Open{turn, barrier_.round()}).second;
    const auto flows = inbound(seat);
    open.expected.reserve(flows.size());
    for (const auto& [receiver, flow] : flows) open.expected.push_back({flow.peer, flow.count});
    std::ranges::copy_if(oversize, std::back_inserter(open.oversize),
                         [&](VertexId vertex) { return placement_.seat_of(vertex) == seat; });
    if (changes && changes->restart) open.changes = {{{}, changes->restart}};
  }
  if (!changes) return orders;
  for (const wire::Changes::OfVertex& change : changes->vertices) {
    const wire::Seat seat = placement_.seat_of(change.end.vertex);
    if (retired_[seat]) continue;
    std::optional<wire::Changes>& own =
        std::ranges::lower_bound(orders, seat, {}, &std::pair<wire::Seat, wire::Open>::first)
            ->second.changes;
    (own ? *own : own.emplace()).vertices.push_back(change);
  }
  return orders;
}

void RoundWork::retire(wire::Seat seat) {
  retired_[seat] = true;
  wakes_.set(seat, never);
  const auto touches = [&](wire::Seat receiver, wire::Peer peer) {
    return receiver == seat || placement_.peers(receiver)[peer] == seat;
  };
  std::erase_if(inbound_, [&](const auto& flow) { return touches(flow.first, flow.second.peer); });
  std::erase_if(disputes_, [&](const auto& dispute) {
    return touches(dispute.first.first, dispute.first.second);
  });
}

std::span<const std::pair<wire::Seat, wire::Flow>> RoundWork::inbound(wire::Seat seat) const {
  return std::ranges::equal_range(inbound_, seat, {}, &std::pair<wire::Seat, wire::Flow>::first);
}

std::optional<VertexId> RoundWork::waker(wire::Seat seat) const {
  return std::ranges::binary_search(waking_, seat) ? std::optional(wakers_[seat]) : std::nullopt;
}

void RoundWork::check_peer(wire::Seat seat, wire::Peer peer) const {
  if (peer >= placement_.peers(seat).size())
    throw wire::ProtocolError("a peer that it does not have");
}

void RoundWork::check(const wire::Report& report) const {
  placement_.check_hosts(report.seat, report.waker);
  if (report.steps > 0) {
    placement_.check_hosts(report.seat, report.last_vertex);
    if (report.last_port != no_port &&
        raw(report.last_port) >= job_.network.degree(report.last_vertex)) {
      throw wire::ProtocolError("a wait on no link");
    }
  }
  if (report.breach) placement_.check_hosts(report.seat, report.breach->vertex);
  if (report.failure) placement_.check_hosts(report.seat, *report.failure->vertex);
  if (!report.sent.empty()) check_peer(report.seat, report.sent.back().peer);
  if (!report.received.empty()) check_peer(report.seat, report.received.back().peer);
  if (report.wake <= barrier_.round()) throw wire::ProtocolError("a wait for a round that is over");
}

void RoundWork::judge(const wire::ClosedRoundRecord& round) {
  for (const wire::Report& report : round.reports) barrier_.add(report);
  barrier_.judge();
}

std::pair<wire::Seat, wire::ListRequest> RoundWork::ask_sender(wire::Turn turn, wire::Seat receiver,
                                                               wire::Peer peer) const {
  check_peer(receiver, peer);
  const wire::Seat sender = placement_.peers(receiver)[peer];
  return {sender, {turn, placement_.peer(sender, receiver), wire::Side::sender}};
}

RoundWork::BySeat<wire::ListRequest> RoundWork::compare(wire::Turn turn,
                                                        wire::ClosedRoundRecord& round) {
  BySeat<wire::ListRequest> questions;
  for (const wire::Report& report : round.reports) {
    if (retired_[report.seat]) continue;
    const auto dispute = [&](wire::Peer peer) {
      if (retired_[placement_.peers(report.seat)[peer]]) return;
      disputes_[{report.seat, peer}];
      questions.push_back(ask_sender(turn, report.seat, peer));
      questions.push_back({report.seat, {turn, peer, wire::Side::receiver}});
    };
    auto received = report.received.begin();
    for (const auto& [seat, sent] : inbound(report.seat)) {
      for (; received != report.received.end() && received->peer < sent.peer; ++received)
        dispute(received->peer);
      const bool any_came = received != report.received.end() && received->peer == sent.peer;
      if (!any_came && job_.parameters.may_lose_messages) {
        round.late_messages += sent.count;
      } else if (!any_came || *received++ != sent) {
        dispute(sent.peer);
      }
    }
    for (; received != report.received.end(); ++received) dispute(received->peer);
  }
  return questions;
}

std::pair<wire::Seat, wire::Listing> RoundWork::at_receiver(wire::Seat seat,
                                                            wire::Listing listing) const {
  const Network& network = job_.network;
  const wire::Seat other = placement_.peers(seat)[listing.request.peer];
  const bool from_sender = listing.request.side == wire::Side::sender;
  for (auto& [end, bits] : listing.messages) {
    placement_.check_hosts(seat, end.vertex);
    const std::span<const FarEnd> far_ends = network.far_ends(end.vertex);
    if (raw(end.port) >= far_ends.size() ||
        placement_.seat_of(far_ends[raw(end.port)].vertex) != other) {
      throw wire::ProtocolError("a list of other links than were asked for");
    }
    if (from_sender) end = {far_ends[raw(end.port)].vertex, far_ends[raw(end.port)].port};
  }
  if (from_sender) listing.request.peer = placement_.peer(other, seat);
  return {from_sender ? other : seat, std::move(listing)};
}

void RoundWork::hear(wire::Seat receiver, const wire::Listing& listing,
                     wire::ClosedRoundRecord& round) {
  const auto dispute = disputes_.find({receiver, listing.request.peer});
  if (dispute == disputes_.end()) return;
  std::ranges::sort(dispute->second[raw(listing.request.side)].emplace(listing.messages));
  const auto& [sent, received] = dispute->second;
  if (!sent || !received) return;
  const std::optional<std::uint64_t> late = count_late(*sent, *received);
  if (!late) {
    barrier_.violation(
        fmt::format("{} and {} report different messages between them, but list the same",
                    placement_.label(placement_.peers(receiver)[listing.request.peer]),
                    placement_.label(receiver)));
  }
  round.late_messages += *late;
  disputes_.erase(dispute);
}

std::optional<std::uint64_t> RoundWork::count_late(
    const std::vector<wire::Listed>& sent, const std::vector<wire::Listed>& received) const {
  const Network& network = job_.network;
  auto next = received.begin();
  std::uint64_t late = 0;
  for (const auto& [end, bits] : sent) {
    if (next != received.end() && next->end < end) break;
    const bool came = next != received.end() && next->end == end;
    if (!came && job_.history->is_lost(network.edges(end.vertex)[raw(end.port)])) continue;
    if (came ? next->bits != bits : !job_.parameters.may_lose_messages) {
      const VertexId sender = network.far_ends(end.vertex)[raw(end.port)].vertex;
      barrier_.violation(fmt::format("the ends of link {} disagree: {} bits were sent, {} received",
                                     network.label(sender, end.vertex), bits,
                                     came ? std::to_string(next->bits) : "none"));
    }
    if (came) ++next;
    if (!came) ++late;
  }
  if (next != received.end()) {
    const VertexId sender = network.far_ends(next->end.vertex)[raw(next->end.port)].vertex;
    barrier_.violation(
        fmt::format("the ends of link {} disagree: nothing was sent, {} bits received",
                    network.label(sender, next->end.vertex), next->bits));
  }
  return sent.size() == received.size() ? std::nullopt : std::optional(late);
}

// Whatever the last daemon does not account for, its order and its report spent on the way.
RoundTiming RoundWork::timing_of(const wire::ClosedRoundRecord& round) {
  RoundTiming timing{seconds(round.duration), 0, round.late_messages};
  const wire::Micros before = barrier_free_;
  for (const wire::Report& report : round.reports) {
    timing.retransmissions += report.incidents[Incident::asked_again];
    barrier_free_ = std::max(barrier_free_, report.barrier_free);
    if (report.steps == 0) continue;
    timing.last = {report.last_vertex};
    if (report.last_port == no_port) continue;
    timing.last->sender = job_.network.far_ends(report.last_vertex)[raw(report.last_port)].vertex;
  }
  timing.barrier_free_seconds = seconds(barrier_free_ - before);
  if (round.reports.empty()) return timing;

  wire::Micros left = round.duration;
  const auto take = [&](wire::Micros part) {
    part = std::min(part, left);
    left -= part;
    return seconds(part);
  };
  const wire::TimeSpent& spent = round.reports.back().spent;
  timing.split = {0, take(spent.links), take(spent.resends), take(spent.computing)};
  timing.split->control = seconds(left);
  return timing;
}

void RoundWork::close(const wire::ClosedRoundRecord& round) {
  inbound_.clear();
  for (const wire::Report& report : round.reports) {
    if (retired_[report.seat]) continue;
    wakes_.set(report.seat, report.wake);
    wakers_[report.seat] = report.waker;
    for (const wire::Flow& flow : report.sent) {
      const wire::Seat receiver = placement_.peers(report.seat)[flow.peer];
      if (retired_[receiver]) continue;
      inbound_.push_back(
          {receiver, {placement_.peer(receiver, report.seat), flow.count, flow.digest}});
    }
  }
  std::ranges::sort(inbound_, {},
                    [](const auto& flow) { return std::pair(flow.first, flow.second.peer); });
  barrier_.close(timing_of(round));
}

}  // namespace chromesh::coordinator
