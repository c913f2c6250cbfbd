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
      injector_(assignment, transport, incidents),
      clocks_(assignment.hosted.size()),
      peers_(assignment.peers),
      sent_{Ledger(assignment.peers), Ledger(assignment.peers)} {
  for (const wire::HostedVertex& vertex : assignment.hosted) {
    ids_.push_back(vertex.id);
    first_.push_back(first_.back() + static_cast<Index>(vertex.links.size()));
  }
  links_.reserve(first_.back());
  for (Local vertex = 0; vertex < ids_.size(); ++vertex) {
    for (const wire::LinkSetup& setup : assignment.hosted[vertex].links) {
      const auto link = static_cast<Index>(links_.size());
      Link& added = links_.emplace_back();
      added.setup = setup;
      added.vertex = vertex;
      added.outbound[wire::probe_turn % 2].turn = wire::probe_turn;
      expects_requests_ = expects_requests_ || faults(link) != wire::LinkFaults{};
      Peer& peer = peers_.at(setup.peer);
      if (peer.links.empty() ||
          RoundTrip().patience(0, faults(link)) < RoundTrip().patience(0, faults(peer.quickest))) {
        peer.quickest = link;
      }
      peer.links.push_back(link);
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

void ReliableLinks::lose(wire::LinkEnd end) {
  const Index link = index(local(end.vertex), end.port);
  if (std::exchange(links_[link].lost, true)) return;
  ++peers_[setup(link).peer].lost_links;
  if (links_[link].awaited) forgo(link);
  if (const Peer& from = peers_[setup(link).peer]; from.lost_links == from.links.size())
    chase(setup(link).peer, opened_at_);
}

void ReliableLinks::forgo(Index link) {
  links_[link].inbound[turn_ % 2] = {turn_, {}};
  count_arrival(link, turn_);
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
    for (const wire::Peer peer : arrivals.peers) peers_[peer].arrived[turn % 2] = 0;
    arrivals.peers.clear();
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
  opened_at_ = last_original_at_ = now;
  resending_ = false;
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
  set_timer({first_request(from.round_trip, from.quickest), false, peer});
}

wire::TimeSpent ReliableLinks::waited(Micros now) const {
  const Micros until = resending_ ? last_original_at_ : now;
  return {until - opened_at_, now - until};
}

Micros ReliableLinks::first_request(const RoundTrip& round_trip, Index link) const {
  return turn_ == wire::probe_turn ? opened_at_ : opened_at_ + round_trip.patience(0, faults(link));
}

void ReliableLinks::set_timer(const Timer& timer) {
  timers_.push_back(timer);
  std::ranges::push_heap(timers_, std::greater{});
}

// No list is needed if the peer has sent on all its links, or if all are lost.
void ReliableLinks::chase(wire::Peer peer, Micros now) {
  const Peer& from = peers_[peer];
  if (from.arrived[turn_ % 2] >= from.expected) return;
  if (from.expected < from.links.size() && from.lost_links < from.links.size())
    return overdue_.push_back(peer);
  for (const Index link : from.links) await(link, now);
}

void ReliableLinks::await(Index link, Micros now) {
  Link& waiting = links_[link];
  if (missing_ == 0 || waiting.awaited || waiting.inbound[turn_ % 2].turn == turn_) return;
  if (waiting.lost) return forgo(link);
  waiting.awaited = true;
  waiting.requests = 0;
  set_timer({first_request(waiting.round_trip, link), true, link, now});
}

std::vector<ReliableLinks::Index> ReliableLinks::awaited(Micros since) const {
  std::vector<Index> all;
  for (const Timer& timer : timers_) {
    if (timer.of_link && links_[timer.index].awaited && timer.since <= since)
      all.push_back(timer.index);
  }
  std::ranges::sort(all);
  return all;
}

void ReliableLinks::send(Index link, Bits payload, Micros now, Micros lag) {
  wire::Datagram datagram{.turn = turn_ + 1, .payload = std::move(payload)};
  transmit(link, datagram, 0, now, lag);
  Link& sending = links_[link];
  sent_[datagram.turn % 2].add(datagram.turn, sending.setup.peer, sending.setup.send_key,
                               {end_of(link), static_cast<std::uint32_t>(datagram.payload.size())});
  sending.outbound[datagram.turn % 2] = {datagram.turn, std::move(datagram.payload)};
}

void ReliableLinks::transmit(Index link, wire::Datagram& datagram, std::uint32_t attempt,
                             Micros now, Micros lag) {
  const Link& sending = links_[link];
  if (sending.neighbor.port == 0 || sending.lost) return;
  if (now < sending.cut_until) {
    ++incidents_[Incident::injected_drop];
    return;
  }
  datagram.barrier_free_micros =
      static_cast<std::uint64_t>(clocks_.sent(sending.vertex, datagram.turn).count());
  injector_.transmit({sending.vertex, end_of(link), link, sending.setup, sending.neighbor},
                     datagram, attempt, now, lag);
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
  if (links_[link].lost) return;
  if (datagram->is_request) return answer(link, *datagram, now);

  const bool is_answer = datagram->stamp_micros != 0;
  if (is_answer) measure(link, *datagram, now);
  if (!accept(link, datagram->turn, std::move(datagram->payload))) {
    ++incidents_[Incident::stale];
    return;
  }
  if (datagram->turn == wire::probe_turn) return;
  // Without a barrier a loss would have to be noticed too, so an answer costs what it cost here.
  const Micros beyond_plan =
      is_answer ? std::max(now - opened_at_ - Micros(faults(link).round_trip_micros / 2), Micros{})
                : Micros(links_[link].latency_micros);
  clocks_.arrive(vertex, datagram->turn, Micros(datagram->barrier_free_micros) + beyond_plan);
  if (datagram->turn != turn_) return;
  resending_ = is_answer;
  if (!is_answer) last_original_at_ = now;
}

void ReliableLinks::measure(Index link, const wire::Datagram& answer, Micros now) {
  const Micros asked_at(answer.stamp_micros);
  peers_[setup(link).peer].round_trip.measure(asked_at, now, faults(link));
  const std::optional<Micros> sample = links_[link].round_trip.measure(asked_at, now, faults(link));
  if (sample && answer.turn == wire::probe_turn && faults(link).jitter_micros == 0) {
    links_[link].latency_micros = static_cast<std::uint32_t>(sample->count() / 2);
  }
}

bool ReliableLinks::accept(Index link, wire::Turn turn, Bits payload) {
  Link& receiving = links_[link];
  Buffer& buffer = receiving.inbound[turn % 2];
  if (turn <= buffer.turn || turn < turn_ || turn < arrivals_[turn % 2].turn) return false;
  buffer = {turn, std::move(payload)};
  arrivals_of(turn).links.push_back(link);
  count_arrival(link, turn);
  return true;
}

void ReliableLinks::count_arrival(Index link, wire::Turn turn) {
  Arrivals& arrivals = arrivals_of(turn);
  Peer& from = peers_[setup(link).peer];
  if (from.arrived[turn % 2] == 0) arrivals.peers.push_back(setup(link).peer);
  if (++from.arrived[turn % 2] > from.expected || turn != turn_) return;
  links_[link].awaited = false;
  if (--missing_ == 0) begin(turn_);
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
  wire::Datagram again{buffer.turn, false, request.stamp_micros, buffer.payload};
  transmit(link, again, ++asked.answers, now);
}

void ReliableLinks::advance(Micros now) {
  injector_.release(now);
  for (int asked = 0; asked < max_requests_at_once && !timers_.empty() && timers_[0].due <= now;) {
    std::ranges::pop_heap(timers_, std::greater{});
    const Timer timer = timers_.back();
    timers_.pop_back();
    if (!timer.of_link) chase(timer.index, now);
    if (!timer.of_link || !links_[timer.index].awaited) continue;
    Link& waiting = links_[timer.index];
    ++asked;
    if (turn_ != wire::probe_turn) ++incidents_[Incident::asked_again];
    resending_ = true;
    wire::Datagram request{turn_, true, static_cast<std::uint64_t>(now.count())};
    transmit(timer.index, request, waiting.requests++, now);
    set_timer({now + waiting.round_trip.patience(waiting.requests, faults(timer.index)), true,
               timer.index, timer.since});
  }
}

Micros ReliableLinks::next_due() const {
  return std::min(injector_.next_due(), timers_.empty() ? wire::forever : timers_[0].due);
}

}  // namespace chromesh::daemon
