// Pairs the control messages and the entries of logs with wire.capnp, and validates them.
#include "chromesh/protocol/shared_fields.hpp"
#include "wire.capnp.h"

namespace chromesh::wire {

// ---- Orders

void fields(auto& io, Greeting& greeting) {
  FIELD(Protocol, greeting.protocol);
  FIELD(Run, greeting.run);
}

void fields(auto& io, LinkFaults& faults) {
  FIELD(Drop, faults.drop);
  FIELD(Duplicate, faults.duplicate);
  FIELD(Corrupt, faults.corrupt);
  FIELD(DelayMicros, faults.delay_micros);
  FIELD(JitterMicros, faults.jitter_micros);
  FIELD(JitterShape, faults.jitter_shape);
  FIELD(BurstEnter, faults.burst_enter);
  FIELD(BurstLeave, faults.burst_leave);
  FIELD(RateKbit, faults.rate_kbit);
  FIELD(ResendMicros, faults.resend_micros);
  FIELD(RoundTripMicros, faults.round_trip_micros);
}

void validate(const LinkFaults& faults) {
  check(faults.rate_kbit == 0 || faults.rate_kbit >= min_rate_kbit, "a rate out of range");
}

void fields(auto& io, LinkSetup& link) {
  FIELD(FarPort, link.far_port);
  FIELD(SendKey, link.send_key);
  FIELD(ReceiveKey, link.receive_key);
  FIELD(Faults, link.faults);
  FIELD(Peer, link.peer);
  FIELD(Down, link.down);
}

void fields(auto& io, HostedVertex& vertex) {
  FIELD(Id, vertex.id);
  FIELD(Colors, vertex.colors);
  FIELD(Links, vertex.links);
  FIELD(StepMicros, vertex.step_micros);
  FIELD(ToldId, vertex.told_id);
  FIELD(Absent, vertex.absent);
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
  FIELD(RecordEvents, assignment.record_events);
  FIELD(Peers, assignment.peers);
  FIELD(LinkFaults, assignment.link_faults);
  FIELD(IdLimit, assignment.id_limit);
  FIELD(VertexInputs, assignment.vertex_inputs);
  FIELD(PortInputs, assignment.port_inputs);
}

void validate(const Assignment& assignment) {
  check(assignment.cap_bits >= min_cap_bits && assignment.cap_bits <= max_cap_bits,
        "a bit cap out of range");
  check(ascends(assignment.hosted, &HostedVertex::id), "vertices out of order");
  std::size_t links = 0;
  for (const HostedVertex& vertex : assignment.hosted) {
    links += vertex.links.size();
    for (const LinkSetup& link : vertex.links) {
      check(link.peer < assignment.peers, "a link to no peer");
      check(link.faults < assignment.link_faults.size(), "a link without its faults");
    }
  }
  check(assignment.peers <= links, "more peers than links");
  check((assignment.vertex_inputs.empty() ||
         assignment.vertex_inputs.size() == assignment.hosted.size()) &&
            (assignment.port_inputs.empty() || assignment.port_inputs.size() == links),
        "inputs that do not match the vertices");
}

auto& content(Addresses& addresses) { return addresses.neighbors; }
auto& content(LostLinks& lost) { return lost.ends; }

void fields(auto& io, std::pair<LinkEnd, Endpoint>& address) {
  FIELD(End, address.first);
  FIELD(Neighbor, address.second);
}

void fields(auto& io, Open& open) {
  FIELD(Turn, open.turn);
  FIELD(Slot, open.round.slot);
  FIELD(Tick, open.round.tick);
  FIELD(Expected, open.expected);
  FIELD(Oversize, open.oversize);
  FIELD(Changes, open.changes);
}

void recycle(Open& old, Open& fresh) { fresh.expected.swap(old.expected); }

void validate(const Open& open) {
  check(open.turn >= probe_turn, "turn 0");
  check(ascends(open.expected, &Flow::peer) && ascends(open.oversize), "a list out of order");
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

void fields(auto& io, ListRequest& request) {
  FIELD(Turn, request.turn);
  FIELD(Peer, request.peer);
  FIELD(Side, request.side);
}

void fields(auto& io, Awaited& awaited) {
  FIELD(Turn, awaited.turn);
  FIELD(Ends, awaited.ends);
}

void fields(auto& io, Fetch& fetch) {
  FIELD(Offset, fetch.offset);
  FIELD(MostBytes, fetch.most_bytes);
}

void fields(auto& io, Inquiry& inquiry) { FIELD(SilentMicros, inquiry.silent); }

void fields(auto& io, Status& status) {
  FIELD(Phase, status.phase);
  FIELD(Round, status.round);
  FIELD(Stage, status.stage);
  FIELD(ActiveRounds, status.active_rounds);
  FIELD(Messages, status.messages);
  FIELD(RoundsPerSecond, status.rounds_per_second);
  FIELD(RunningMicros, status.running);
  FIELD(WaitedMicros, status.waited);
  FIELD(Daemons, status.daemons);
  FIELD(Connected, status.connected);
  FIELD(WaitingFor, status.waiting_for);
}

void fields(auto& io, Order& order) {
  ALTERNATIVE(Greeting, order, Greeting);
  ALTERNATIVE(Assignment, order, Assignment);
  ALTERNATIVE(Addresses, order, Addresses);
  ALTERNATIVE(Open, order, Open);
  ALTERNATIVE(Fault, order, Fault);
  ALTERNATIVE(Gather, order, Gather);
  ALTERNATIVE(Farewell, order, Farewell);
  ALTERNATIVE(ListRequest, order, ListRequest);
  ALTERNATIVE(Awaited, order, Awaited);
  ALTERNATIVE(Fetch, order, Fetch);
  ALTERNATIVE(Status, order, Status);
  ALTERNATIVE(Inquiry, order, Inquiry);
  ALTERNATIVE(LostLinks, order, LostLinks);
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

void fields(auto& io, Overdue& overdue) {
  FIELD(Turn, overdue.turn);
  FIELD(Peers, overdue.peers);
}

void fields(auto& io, Waiting& waiting) {
  FIELD(Turn, waiting.turn);
  FIELD(Messages, waiting.messages);
  FIELD(Ends, waiting.ends);
  FIELD(Asked, waiting.asked);
}

void fields(auto& io, Listed& listed) {
  fields(io, listed.end);
  FIELD(Bits, listed.bits);
}

void fields(auto& io, Listing& listing) {
  FIELD(Request, listing.request);
  FIELD(Messages, listing.messages);
}

void fields(auto& io, std::pair<VertexId, std::int64_t>& output) {
  FIELD(Vertex, output.first);
  FIELD(Value, output.second);
}

void fields(auto& io, Outputs& outputs) {
  FIELD(Values, outputs.values);
  FIELD(TranscriptLow, outputs.transcript.low);
  FIELD(TranscriptHigh, outputs.transcript.high);
  FIELD(Missing, outputs.missing);
  FIELD(Failure, outputs.failure);
  FIELD(Incidents, outputs.incidents);
  FIELD(LogBytes, outputs.log_bytes);
  FIELD(VertexValues, outputs.vertex_values);
}

void validate(const Outputs& outputs) { check_names_vertex(outputs.failure); }

void fields(auto& io, LogPiece& piece) {
  FIELD(Offset, piece.offset);
  FIELD(Bytes, piece.bytes);
}

void fields(auto& io, Reply& reply) {
  ALTERNATIVE(Hello, reply, Hello);
  ALTERNATIVE(Ready, reply, Ready);
  ALTERNATIVE(Report, reply, Report);
  ALTERNATIVE(Outputs, reply, Outputs);
  ALTERNATIVE(Failure, reply, Failure);
  ALTERNATIVE(LogPiece, reply, LogPiece);
  ALTERNATIVE(Overdue, reply, Overdue);
  ALTERNATIVE(Listing, reply, Listing);
  ALTERNATIVE(Waiting, reply, Waiting);
  ALTERNATIVE(StatusRequest, reply, StatusRequest);
}

// ---- Entries of logs

void fields(auto& io, VertexEvent& emitted) {
  FIELD(Vertex, emitted.vertex);
  FIELD(Kind, emitted.event.kind);
  FIELD(Value0, emitted.event.values[0]);
  FIELD(Value1, emitted.event.values[1]);
  FIELD(Value2, emitted.event.values[2]);
  FIELD(Value3, emitted.event.values[3]);
  FIELD(Value4, emitted.event.values[4]);
}

void fields(auto& io, LogEntry& entry) {
  FIELD(Slot, entry.round.slot);
  FIELD(Tick, entry.round.tick);
  FIELD(Events, entry.events);
  FIELD(Messages, entry.messages);
}

void append_encoded(Bytes& bytes, const Order& order) {
  append_message<schema::Order>(bytes, order);
}
void append_encoded(Bytes& bytes, const Reply& reply) {
  append_message<schema::Reply>(bytes, reply);
}

Bytes encode_log_entry(const LogEntry& entry) { return encode_message<schema::LogEntry>(entry); }

LogEntry decode_log_entry(ByteView bytes) {
  return decode_message<schema::LogEntry, LogEntry>(bytes);
}
Order decode_order(ByteView bytes) { return decode_message<schema::Order, Order>(bytes); }
Order decode_next_order(ByteView bytes, Order last) {
  return decode_message<schema::Order>(bytes, std::move(last));
}
Reply decode_reply(ByteView bytes) { return decode_message<schema::Reply, Reply>(bytes); }

}  // namespace chromesh::wire
