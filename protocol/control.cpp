// Pairs the control messages and the journals' records with wire.capnp, and validates them.
#include "chromesh/protocol/codec.hpp"
#include "chromesh/protocol/journal.hpp"
#include "wire.capnp.h"

namespace chromesh::wire {
namespace {

template <class Items, class Key = std::identity>
bool ascends(const Items& items, Key key = {}) {
  return std::ranges::adjacent_find(items, std::ranges::greater_equal{}, key) == items.end();
}

void check_names_vertex(const std::optional<Failure>& failure) {
  check(!failure || failure->vertex, "a program's failure without its vertex");
}

}  // namespace

// ---- Shared parts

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

/// A flat list of numbers: each event's kind, and then its values.
template <>
struct Codec<std::vector<Event>> {
  static constexpr unsigned numbers = 1 + std::tuple_size_v<decltype(Event::values)>;

  static auto& number(auto& events, unsigned index) {
    auto& event = events[index / numbers];
    return index % numbers == 0 ? event.kind : event.values[index % numbers - 1];
  }
  template <class Wire>
  static void write(const auto& out, const std::vector<Event>& events) {
    auto list = out.init(length(events) * numbers);
    for (unsigned i = 0; i < list.size(); ++i) list.set(i, number(events, i));
  }
  static void read(auto in, std::vector<Event>& events) {
    check(in.size() % numbers == 0, "a report whose parts do not add up");
    events.resize(in.size() / numbers);
    for (unsigned i = 0; i < in.size(); ++i) number(events, i) = in[i];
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

// ---- Orders

void fields(auto& io, Greeting& greeting) {
  FIELD(Protocol, greeting.protocol);
  FIELD(Run, greeting.run);
}

void fields(auto& io, LinkSetup& link) {
  FIELD(FarPort, link.far_port);
  FIELD(SendKey, link.send_key);
  FIELD(ReceiveKey, link.receive_key);
  FIELD(Drop, link.faults.drop);
  FIELD(Duplicate, link.faults.duplicate);
  FIELD(Corrupt, link.faults.corrupt);
  FIELD(DelayMicros, link.faults.delay_micros);
  FIELD(JitterMicros, link.faults.jitter_micros);
}

void fields(auto& io, HostedVertex& vertex) {
  FIELD(Id, vertex.id);
  FIELD(Colors, vertex.colors);
  FIELD(Links, vertex.links);
}

void validate(const HostedVertex& vertex) {
  check(vertex.colors.empty() || vertex.colors.size() == vertex.links.size(),
        "colors that do not match the ports");
}

void fields(auto& io, Assignment& assignment) {
  FIELD(Seat, assignment.seat);
  FIELD(Algorithm, assignment.algorithm);
  FIELD(Vertices, assignment.vertices);
  FIELD(MaxDegree, assignment.max_degree);
  FIELD(CapBits, assignment.cap_bits);
  FIELD(Options, assignment.options);
  FIELD(Hosted, assignment.hosted);
  FIELD(ReportedSteps, assignment.reported_steps);
  FIELD(DeadlineMicros, assignment.deadline_micros);
  FIELD(FaultSeed, assignment.fault_seed);
  FIELD(RecordMessages, assignment.record_messages);
  FIELD(LatestTurn, assignment.latest_turn);
}

void validate(const Assignment& assignment) {
  check(assignment.cap_bits >= min_cap_bits && assignment.cap_bits <= max_cap_bits,
        "a bit cap out of range");
  check(ascends(assignment.hosted, &HostedVertex::id), "vertices out of order");
}

auto& content(Addresses& addresses) { return addresses.neighbors; }

void fields(auto& io, std::pair<LinkEnd, Endpoint>& address) {
  FIELD(End, address.first);
  FIELD(Neighbor, address.second);
}

void fields(auto& io, Open& open) {
  FIELD(Turn, open.turn);
  FIELD(Slot, open.round.slot);
  FIELD(Tick, open.round.tick);
  FIELD(Vertices, open.vertices);
  FIELD(Expected, open.expected);
  FIELD(Oversize, open.oversize);
}

void validate(const Open& open) {
  check(open.turn >= probe_turn, "turn 0");
  check(ascends(open.vertices) && ascends(open.expected) && ascends(open.oversize),
        "vertices out of order");
}

void fields(auto& io, Fault& fault) {
  FIELD(Kind, fault.kind);
  FIELD(Micros, fault.duration);
  FIELD(Ends, fault.ends);
}

void fields(auto& io, Farewell& farewell) {
  FIELD(Kind, farewell.kind);
  FIELD(Reason, farewell.reason);
}

void fields(auto& io, Order& order) {
  ALTERNATIVE(Greeting, order, Greeting);
  ALTERNATIVE(Assignment, order, Assignment);
  ALTERNATIVE(Addresses, order, Addresses);
  ALTERNATIVE(Open, order, Open);
  ALTERNATIVE(Fault, order, Fault);
  ALTERNATIVE(Gather, order, Gather);
  ALTERNATIVE(Farewell, order, Farewell);
}

// ---- Replies

void fields(auto& io, Hello& hello) {
  FIELD(Protocol, hello.protocol);
  FIELD(Release, hello.release);
  FIELD(Seat, hello.seat);
  FIELD(Memory, hello.memory);
  FIELD(Build, hello.build);
  FIELD(Executable, hello.executable);
}

auto& content(Ready& ready) { return ready.endpoints; }

void fields(auto& io, StepSummary& step) {
  FIELD(Vertex, step.vertex);
  FIELD(Received, step.received);
  FIELD(Sent, step.sent);
  FIELD(Events, step.events);
  FIELD(WakeSlot, step.wake.slot);
  FIELD(WakeTick, step.wake.tick);
}

void fields(auto& io, LinkUse& use) {
  FIELD(Port, use.port);
  FIELD(Bits, use.bits);
}

void fields(auto& io, Report& report) {
  FIELD(Turn, report.turn);
  FIELD(Steps, report.steps);
  FIELD(Uses, report.uses);
  FIELD(Events, report.events);
  FIELD(Failure, report.failure);
  FIELD(Incidents, report.incidents);
}

void validate(const Report& report) {
  std::uint64_t uses = 0;
  std::uint64_t events = 0;
  for (const StepSummary& step : report.steps) {
    uses += std::uint64_t{step.received} + step.sent;
    events += step.events;
  }
  check(uses == report.uses.size() && events == report.events.size(),
        "a report whose parts do not add up");
  check_names_vertex(report.failure);
}

void fields(auto& io, Outputs& outputs) {
  FIELD(Values, outputs.values);
  FIELD(TranscriptLow, outputs.transcript.low);
  FIELD(TranscriptHigh, outputs.transcript.high);
  FIELD(Missing, outputs.missing);
  FIELD(Failure, outputs.failure);
  FIELD(Incidents, outputs.incidents);
}

void validate(const Outputs& outputs) { check_names_vertex(outputs.failure); }

void fields(auto& io, Recorded& recorded) {
  FIELD(FirstWord, recorded.first_word);
  FIELD(Words, recorded.words);
}

void fields(auto& io, Reply& reply) {
  ALTERNATIVE(Hello, reply, Hello);
  ALTERNATIVE(Ready, reply, Ready);
  ALTERNATIVE(Report, reply, Report);
  ALTERNATIVE(Outputs, reply, Outputs);
  ALTERNATIVE(Failure, reply, Failure);
  ALTERNATIVE(Recorded, reply, Recorded);
}

// ---- Records of journals

void fields(auto& io, SeatRecord& record) {
  FIELD(Run, record.run);
  FIELD(Index, record.seat);
}

void fields(auto& io, Delivery& delivery) {
  fields(io, delivery.end);
  io.payload(delivery.payload);
}

void fields(auto& io, InputsRecord& record) {
  FIELD(Turn, record.turn);
  FIELD(Slot, record.round.slot);
  FIELD(Tick, record.round.tick);
  FIELD(Deliveries, record.deliveries);
  FIELD(Vertices, record.vertices);
}

void fields(auto& io, RunRecord& record) {
  FIELD(Id, record.id);
  FIELD(Secret, record.secret);
  FIELD(Settings, record.settings);
}

void fields(auto& io, ClosedRoundRecord& record) {
  FIELD(Micros, record.duration);
  FIELD(Reports, record.reports);
}

Bytes encode_nested(const Report& report) { return encode_reply(report); }

void decode_nested(ByteView bytes, Report& report) {
  Reply reply = decode_reply(bytes);
  check(std::holds_alternative<Report>(reply), "a round that holds something other than reports");
  report = std::get<Report>(std::move(reply));
}

void fields(auto& io, Record& record) {
  ALTERNATIVE(Seat, record, SeatRecord);
  ALTERNATIVE(Inputs, record, InputsRecord);
  ALTERNATIVE(Run, record, RunRecord);
  ALTERNATIVE(ClosedRound, record, ClosedRoundRecord);
  ALTERNATIVE(Finished, record, FinishedRecord);
}

Bytes encode_order(const Order& order) { return encode_message<schema::Order>(order); }
Bytes encode_reply(const Reply& reply) { return encode_message<schema::Reply>(reply); }
Bytes encode_record(const Record& record) { return encode_message<schema::Record>(record); }

Order decode_order(ByteView bytes) { return decode_message<schema::Order, Order>(bytes); }
Reply decode_reply(ByteView bytes) { return decode_message<schema::Reply, Reply>(bytes); }
Record decode_record(ByteView bytes) { return decode_message<schema::Record, Record>(bytes); }

}  // namespace chromesh::wire
