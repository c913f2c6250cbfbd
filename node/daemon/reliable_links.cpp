#include "chromesh/node/daemon/reliable_links.hpp"

#include <algorithm>

namespace chromesh::daemon {
namespace {

/// The answers to this many requests fit in the smallest socket buffer that Linux hands out.
constexpr int max_requests_at_once = 64;

}  // namespace

ReliableLinks::ReliableLinks(const wire::Assignment& assignment, Transport& transport,
                             Incidents& incidents)
    : cap_bits_(assignment.cap_bits),
      incidents_(incidents),
      injector_(assignment.fault_seed, transport, incidents),
      peers_(assignment.peers),
      sent_{Ledger(assignment.peers), Ledger(assignment.peers)} {
  for (const wire::HostedVertex& vertex : assignment.hosted) {
    ids_.push_back(vertex.id);
    first_.push_back(first_.back() + static_cast<Index>(vertex.links.size()));
  }
  links_.reserve(first_.back());
  for (Local vertex = 0; vertex < ids_.size(); ++vertex) {
    for (const wire::LinkSetup& setup : assignment.hosted[vertex].links) {
      peers_.at(setup.peer).links.push_back(static_cast<Index>(links_.size()));
      Link& added = links_.emplace_back();
      added.setup = setup;
      added.vertex = vertex;
      added.outbound[wire::probe_turn % 2].turn = wire::probe_turn;
      expects_requests_ = expects_requests_ || setup.faults != wire::LinkFaults{};
    }
  }
}

Local ReliableLinks::local(VertexId vertex) const {
  const auto found = std::ranges::lower_bound(ids_, vertex);
  if (found == ids_.end() || *found != vertex) throw wire::ProtocolError("no such vertex here");
  return static_cast<Local>(found - ids_.begin());
}

ReliableLinks::Index ReliableLinks::index(Local vertex, Port port) const {
  if (raw(port) >= degree(vertex)) throw wire::ProtocolError("no such port here");
  return first_[vertex] + raw(port);
}

void ReliableLinks::connect(wire::LinkEnd end, const wire::Endpoint& neighbor) {
  links_[index(local(end.vertex), end.port)].neighbor = neighbor;
}

void ReliableLinks::cut(wire::LinkEnd end, Micros until) {
  Micros& cut_until = links_[index(local(end.vertex), end.port)].cut_until;
  cut_until = std::max(cut_until, until);
  expects_requests_ = true;
}

void ReliableLinks::begin(wire::Turn turn) {
  for (const Timer& timer : timers_) {
    if (timer.of_link) links_[timer.index].awaited = false;
  }
  for (const wire::Peer peer : expected_from_) peers_[peer].expected = 0;
  timers_.clear();
  expected_from_.clear();
  overdue_.clear();
  missing_ = 0;
  turn_ = turn;
}

ReliableLinks::Arrivals& ReliableLinks::arrivals_of(wire::Turn turn) {
  Arrivals& arrivals = arrivals_[turn % 2];
  if (arrivals.turn < turn) {
    for (const Index link : arrivals.links) peers_[setup(link).peer].arrived[turn % 2] = 0;
    arrivals.links.clear();
    arrivals.turn = turn;
  }
  return arrivals;
}

std::span<const ReliableLinks::Index> ReliableLinks::arrived() const {
  const Arrivals& arrivals = arrivals_[turn_ % 2];
  return arrivals.turn == turn_ ? arrivals.links : std::span<const Index>{};
}

void ReliableLinks::expect(std::span<const wire::Flow> flows, Micros now) {
  opened_at_ = now;
  arrivals_of(turn_);
  for (const wire::Flow& flow : flows) expect(flow.peer, flow.count);
  if (turn_ != wire::probe_turn) return;
  for (wire::Peer peer = 0; peer < peers_.size(); ++peer) {
    expect(peer, static_cast<std::uint32_t>(peers_[peer].links.size()));
  }
}

void ReliableLinks::expect(wire::Peer peer, std::uint32_t count) {
  if (peer >= peers_.size()) throw wire::ProtocolError("no such peer here");
  Peer& from = peers_[peer];
  if (from.arrived[turn_ % 2] >= count) return;
  from.expected = count;
  missing_ += count - from.arrived[turn_ % 2];
  expected_from_.push_back(peer);
  set_timer({first_request(from.round_trip), false, peer});
}

Micros ReliableLinks::first_request(const RoundTrip& round_trip) const {
  return turn_ == wire::probe_turn ? opened_at_ : opened_at_ + round_trip.patience(0);
}

void ReliableLinks::set_timer(const Timer& timer) {
  timers_.push_back(timer);
  std::ranges::push_heap(timers_, std::greater{});
}

// If the peer has sent on all its links, as it has if there is only one, no list is needed.
void ReliableLinks::chase(wire::Peer peer) {
  const Peer& from = peers_[peer];
  if (from.arrived[turn_ % 2] >= from.expected) return;
  if (from.expected < from.links.size()) return overdue_.push_back(peer);
  for (const Index link : from.links) await(link);
}

void ReliableLinks::await(Index link) {
  Link& waiting = links_[link];
  if (has_all() || waiting.awaited || waiting.inbound[turn_ % 2].turn == turn_) return;
  waiting.awaited = true;
  waiting.requests = 0;
  set_timer({first_request(waiting.round_trip), true, link});
}

std::vector<ReliableLinks::Index> ReliableLinks::awaited() const {
  std::vector<Index> all;
  for (const Timer& timer : timers_) {
    if (timer.of_link && links_[timer.index].awaited) all.push_back(timer.index);
  }
  std::ranges::sort(all);
  return all;
}

void ReliableLinks::send(Index link, Bits payload, Micros now) {
  wire::Datagram datagram{.turn = turn_ + 1, .payload = std::move(payload)};
  transmit(link, datagram, 0, now);
  Link& sending = links_[link];
  sent_[datagram.turn % 2].add(datagram.turn, sending.setup.peer, sending.setup.send_key,
                               {end_of(link), static_cast<std::uint32_t>(datagram.payload.size())});
  sending.outbound[datagram.turn % 2] = {datagram.turn, std::move(datagram.payload)};
}

void ReliableLinks::transmit(Index link, const wire::Datagram& datagram, std::uint32_t attempt,
                             Micros now) {
  const Link& sending = links_[link];
  if (sending.neighbor.port == 0) return;
  if (now < sending.cut_until) {
    ++incidents_[Incident::injected_drop];
    return;
  }
  wire::encode_datagram(datagram, sending.setup.far_port, sending.setup.send_key, encoded_);
  injector_.transmit(sending.vertex, sending.neighbor, encoded_, sending.setup.faults,
                     {end_of(link), datagram.turn, datagram.is_request, attempt}, now);
}

void ReliableLinks::receive(Local vertex, wire::ByteView bytes, Micros now) {
  const std::optional<Port> port = wire::claimed_port(bytes, cap_bits_);
  if (!port) {
    ++incidents_[Incident::wrong_size];
    return;
  }
  const Index link = first_[vertex] + raw(*port);
  std::optional<wire::Datagram> datagram;
  if (raw(*port) < degree(vertex)) datagram = wire::decode_datagram(bytes, setup(link).receive_key);
  if (!datagram) {
    ++incidents_[Incident::unauthentic];
    return;
  }
  if (datagram->is_request) return answer(link, *datagram, now);

  if (const Micros asked_at(datagram->stamp_micros); asked_at != Micros::zero()) {
    links_[link].round_trip.measure(asked_at, now);
    peers_[setup(link).peer].round_trip.measure(asked_at, now);
  }
  if (!accept(link, datagram->turn, std::move(datagram->payload))) ++incidents_[Incident::stale];
}

bool ReliableLinks::accept(Index link, wire::Turn turn, Bits payload) {
  Link& receiving = links_[link];
  Buffer& buffer = receiving.inbound[turn % 2];
  if (turn <= buffer.turn || turn < turn_ || turn < arrivals_[turn % 2].turn) return false;
  buffer = {turn, std::move(payload)};
  arrivals_of(turn).links.push_back(link);
  Peer& from = peers_[receiving.setup.peer];
  if (++from.arrived[turn % 2] > from.expected || turn != turn_) return true;
  receiving.awaited = false;
  if (--missing_ == 0) begin(turn_);
  return true;
}

void ReliableLinks::answer(Index link, const wire::Datagram& request, Micros now) {
  expects_requests_ = true;
  Link& asked = links_[link];
  const Buffer& buffer = asked.outbound[request.turn % 2];
  if (buffer.turn != request.turn || request.stamp_micros == asked.last_request_stamp) {
    ++incidents_[Incident::stale];
    return;
  }
  asked.last_request_stamp = request.stamp_micros;
  transmit(link, {buffer.turn, false, request.stamp_micros, buffer.payload}, ++asked.answers, now);
}

void ReliableLinks::advance(Micros now) {
  injector_.release(now);
  for (int asked = 0; asked < max_requests_at_once && !timers_.empty() && timers_[0].due <= now;) {
    std::ranges::pop_heap(timers_, std::greater{});
    const Timer timer = timers_.back();
    timers_.pop_back();
    if (!timer.of_link) chase(timer.index);
    if (!timer.of_link || !links_[timer.index].awaited) continue;
    Link& waiting = links_[timer.index];
    ++asked;
    if (turn_ != wire::probe_turn) ++incidents_[Incident::asked_again];
    transmit(timer.index, {turn_, true, static_cast<std::uint64_t>(now.count())},
             waiting.requests++, now);
    set_timer({now + waiting.round_trip.patience(waiting.requests), true, timer.index});
  }
}

Micros ReliableLinks::next_due() const {
  return std::min(injector_.next_due(), timers_.empty() ? wire::forever : timers_[0].due);
}

}  // namespace chromesh::daemon
