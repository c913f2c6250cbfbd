// Pairs with wire.capnp what both control messages and the journals' records are made of.
#pragma once

#include "chromesh/protocol/codec.hpp"
#include "chromesh/protocol/control.hpp"

namespace chromesh::wire {

template <class Items, class Key = std::identity>
bool ascends(const Items& items, Key key = {}) {
  return std::ranges::adjacent_find(items, std::ranges::greater_equal{}, key) == items.end();
}

inline void check_names_vertex(const std::optional<Failure>& failure) {
  check(!failure || failure->vertex, "a program's failure without its vertex");
}

/// A list of pairs.
template <class Value, class Order>
struct Codec<std::map<std::string, Value, Order>> {
  using Pairs = std::vector<std::pair<std::string, Value>>;

  template <class Wire>
  static void write(const auto& out, const auto& map) {
    Codec<Pairs>::template write<Wire>(out, Pairs(map.begin(), map.end()));
  }
  static void read(auto in, auto& map) {
    Pairs pairs;
    Codec<Pairs>::read(in, pairs);
    map.insert(pairs.begin(), pairs.end());
  }
};

/// Left out when all are zero, as in most reports. Kinds of a later release are passed over.
template <>
struct Codec<Incidents> {
  template <class Wire>
  static void write(const auto& out, const Incidents& incidents) {
    if (incidents != Incidents{})
      out.set(kj::arrayPtr(incidents.counts.data(), incidents.counts.size()));
  }
  static void read(auto in, Incidents& incidents) {
    for (unsigned i = 0; i < std::min(in.size(), length(incidents.counts)); ++i) {
      incidents.counts[i] = in[i];
    }
  }
};

template <class Value>
void fields(auto& io, std::pair<std::string, Value>& named) {
  FIELD(Name, named.first);
  FIELD(Value, named.second);
}

void fields(auto& io, Endpoint& endpoint) {
  FIELD(Address, endpoint.address);
  FIELD(Port, endpoint.port);
}

void fields(auto& io, LinkEnd& end) {
  FIELD(Vertex, end.vertex);
  FIELD(Port, end.port);
}

void fields(auto& io, Failure& failure) {
  FIELD(Text, failure.text);
  FIELD(Vertex, failure.vertex);
  FIELD(Damaged, failure.damaged);
}

void fields(auto& io, Flow& flow) {
  FIELD(Peer, flow.peer);
  FIELD(Count, flow.count);
  FIELD(Digest, flow.digest);
}

void fields(auto& io, Delivery& delivery) {
  fields(io, delivery.end);
  io.payload(delivery.payload);
}

void fields(auto& io, Changes::OfVertex& change) {
  FIELD(Kind, change.kind);
  fields(io, change.end);
}

void fields(auto& io, Changes::Restart& restart) {
  FIELD(Vertices, restart.vertices);
  FIELD(MaxDegree, restart.max_degree);
}

void fields(auto& io, Changes& changes) {
  FIELD(Vertices, changes.vertices);
  FIELD(Restart, changes.restart);
}

void fields(auto& io, Count& count) {
  FIELD(Value, count.value);
  FIELD(Times, count.times);
}

void fields(auto& io, Breach& breach) {
  FIELD(Kind, breach.kind);
  FIELD(Vertex, breach.vertex);
  FIELD(Port, breach.port);
  FIELD(Bits, breach.bits);
  FIELD(WakeSlot, breach.wake.slot);
  FIELD(WakeTick, breach.wake.tick);
}

void fields(auto& io, Report& report) {
  FIELD(Turn, report.turn);
  FIELD(Seat, report.seat);
  FIELD(LastVertex, report.last_vertex);
  FIELD(Steps, report.steps);
  FIELD(WakeSlot, report.wake.slot);
  FIELD(WakeTick, report.wake.tick);
  FIELD(Waker, report.waker);
  FIELD(Sizes, report.sizes);
  FIELD(Events, report.events);
  FIELD(Sent, report.sent);
  FIELD(Received, report.received);
  FIELD(Breach, report.breach);
  FIELD(Failure, report.failure);
  FIELD(Incidents, report.incidents);
  FIELD(LastPort, report.last_port);
  FIELD(LinksMicros, report.spent.links);
  FIELD(ResendsMicros, report.spent.resends);
  FIELD(ComputingMicros, report.spent.computing);
  FIELD(BarrierFreeMicros, report.barrier_free);
}

inline void validate(const Report& report) {
  check(ascends(report.sent, &Flow::peer) && ascends(report.received, &Flow::peer),
        "a list out of order");
  // Whatever breaks the model may also fail to be sent.
  std::uint64_t unsent = 0;
  for (const Count& size : report.sizes) unsent += size.times;
  for (const Flow& flow : report.sent) unsent -= flow.count;
  check(unsent == 0 || report.breach, "a report whose parts do not add up");
  check_names_vertex(report.failure);
}

}  // namespace chromesh::wire
