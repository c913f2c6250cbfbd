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
      injector_(assignment.fault_seed, transport, incidents) {
  for (const wire::HostedVertex& vertex : assignment.hosted) {
    ids_.push_back(vertex.id);
    first_.push_back(first_.back() + static_cast<std::uint32_t>(vertex.links.size()));
  }
  links_.reserve(first_.back());
  for (const wire::HostedVertex& vertex : assignment.hosted) {
    for (const wire::LinkSetup& setup : vertex.links) {
      Link& added = links_.emplace_back();
      added.setup = setup;
      expects_requests_ = expects_requests_ || setup.faults != wire::LinkFaults{};
      added.outbound[wire::probe_turn % 2].turn = wire::probe_turn;
    }
  }
}

Local ReliableLinks::local(VertexId vertex) const {
  const auto found = std::ranges::lower_bound(ids_, vertex);
  if (found == ids_.end() || *found != vertex) throw wire::ProtocolError("no such vertex here");
  return static_cast<Local>(found - ids_.begin());
}

ReliableLinks::Link& ReliableLinks::link(Local vertex, Port port) {
  if (raw(port) >= degree(vertex)) throw wire::ProtocolError("no such port here");
  return links_[first_[vertex] + raw(port)];
}

void ReliableLinks::connect(wire::LinkEnd end, const wire::Endpoint& neighbor) {
  link(local(end.vertex), end.port).neighbor = neighbor;
}

void ReliableLinks::cut(wire::LinkEnd end, Micros until) {
  Micros& cut_until = link(local(end.vertex), end.port).cut_until;
  cut_until = std::max(cut_until, until);
  expects_requests_ = true;
}

void ReliableLinks::begin(wire::Turn turn) {
  for (const Timer& timer : timers_) link(timer.vertex, timer.port).awaited = false;
  timers_.clear();
  awaited_ = 0;
  turn_ = turn;
}

const Bits* ReliableLinks::message(Local vertex, Port port) {
  const Buffer& buffer = link(vertex, port).inbound[turn_ % 2];
  return buffer.turn == turn_ ? &buffer.payload : nullptr;
}

bool ReliableLinks::await(Local vertex, Port port, Micros now) {
  if (message(vertex, port) != nullptr) return false;
  Link& waiting = link(vertex, port);
  waiting.awaited = true;
  waiting.requests = 0;
  ++awaited_;
  set_timer(vertex, port, turn_ == wire::probe_turn ? now : now + waiting.round_trip.patience(0));
  return true;
}

void ReliableLinks::set_timer(Local vertex, Port port, Micros due) {
  timers_.push_back({due, vertex, port});
  std::ranges::push_heap(timers_, std::greater{});
}

void ReliableLinks::send(Local vertex, Port port, Bits payload, Micros now) {
  wire::Datagram datagram{.turn = turn_ + 1, .payload = std::move(payload)};
  transmit(vertex, port, datagram, 0, now);
  Link& sending = link(vertex, port);
  sending.outbound[datagram.turn % 2] = {datagram.turn, std::move(datagram.payload)};
}

void ReliableLinks::transmit(Local vertex, Port port, const wire::Datagram& datagram,
                             std::uint32_t attempt, Micros now) {
  const Link& sending = link(vertex, port);
  if (sending.neighbor.port == 0) return;
  if (now < sending.cut_until) {
    ++incidents_[Incident::injected_drop];
    return;
  }
  wire::encode_datagram(datagram, sending.setup.far_port, sending.setup.send_key, encoded_);
  injector_.transmit(vertex, sending.neighbor, encoded_, sending.setup.faults,
                     {{id(vertex), port}, datagram.turn, datagram.is_request, attempt}, now);
}

bool ReliableLinks::receive(Local vertex, wire::ByteView bytes, Micros now) {
  const std::optional<Port> port = wire::claimed_port(bytes, cap_bits_);
  if (!port) {
    ++incidents_[Incident::wrong_size];
    return false;
  }
  std::optional<wire::Datagram> datagram;
  if (raw(*port) < degree(vertex)) {
    datagram = wire::decode_datagram(bytes, link(vertex, *port).setup.receive_key);
  }
  if (!datagram) {
    ++incidents_[Incident::unauthentic];
    return false;
  }
  if (datagram->is_request) {
    answer(vertex, *port, *datagram, now);
    return false;
  }

  Link& receiving = link(vertex, *port);
  receiving.round_trip.measure(Micros(datagram->stamp_micros), now);
  Buffer& buffer = receiving.inbound[datagram->turn % 2];
  if (datagram->turn <= buffer.turn || datagram->turn < turn_) {
    ++incidents_[Incident::stale];
    return false;
  }
  buffer = {datagram->turn, std::move(datagram->payload)};
  if (!receiving.awaited || buffer.turn != turn_) return false;
  receiving.awaited = false;
  if (--awaited_ == 0) timers_.clear();
  return true;
}

void ReliableLinks::answer(Local vertex, Port port, const wire::Datagram& request, Micros now) {
  expects_requests_ = true;
  Link& asked = link(vertex, port);
  const Buffer& buffer = asked.outbound[request.turn % 2];
  if (buffer.turn != request.turn || request.stamp_micros == asked.last_request_stamp) {
    ++incidents_[Incident::stale];
    return;
  }
  asked.last_request_stamp = request.stamp_micros;
  transmit(vertex, port, {buffer.turn, false, request.stamp_micros, buffer.payload},
           ++asked.answers, now);
}

void ReliableLinks::advance(Micros now) {
  injector_.release(now);
  for (int asked = 0; asked < max_requests_at_once && !timers_.empty() && timers_[0].due <= now;) {
    std::ranges::pop_heap(timers_, std::greater{});
    const auto [due, vertex, port] = timers_.back();
    timers_.pop_back();
    Link& waiting = link(vertex, port);
    if (!waiting.awaited) continue;

    ++asked;
    if (turn_ != wire::probe_turn) ++incidents_[Incident::asked_again];
    transmit(vertex, port, {turn_, true, static_cast<std::uint64_t>(now.count())},
             waiting.requests++, now);
    set_timer(vertex, port, now + waiting.round_trip.patience(waiting.requests));
  }
}

Micros ReliableLinks::next_due() const {
  return std::min(injector_.next_due(), timers_.empty() ? wire::forever : timers_[0].due);
}

std::vector<wire::LinkEnd> ReliableLinks::missing() const {
  std::vector<wire::LinkEnd> ends;
  for (const Timer& timer : timers_) {
    if (links_[first_[timer.vertex] + raw(timer.port)].awaited) {
      ends.push_back({id(timer.vertex), timer.port});
    }
  }
  return ends;
}

}  // namespace chromesh::daemon
