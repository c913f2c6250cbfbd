#include <utility>

#include "chromesh/protocol/capnp_support.hpp"

namespace chromesh::wire {
namespace {

using OrderSchema = schema::Order;

template <class Items, class Key = std::identity>
bool ascends(const Items& items, Key key = {}) {
  return std::ranges::adjacent_find(items, std::ranges::greater_equal{}, key) == items.end();
}

void write_link(OrderSchema::Link::Builder out, const LinkSetup& link) {
  out.setFarPort(raw(link.far_port));
  out.setSendKey(as_data(link.send_key));
  out.setReceiveKey(as_data(link.receive_key));
  out.setDrop(link.faults.drop);
  out.setDuplicate(link.faults.duplicate);
  out.setCorrupt(link.faults.corrupt);
  out.setDelayMicros(link.faults.delay_micros);
  out.setJitterMicros(link.faults.jitter_micros);
}

LinkSetup read_link(OrderSchema::Link::Reader in) {
  return {Port{in.getFarPort()},
          sixteen_bytes(in.getSendKey()),
          sixteen_bytes(in.getReceiveKey()),
          {in.getDrop(), in.getDuplicate(), in.getCorrupt(), in.getDelayMicros(),
           in.getJitterMicros()}};
}

void write_vertex(OrderSchema::Vertex::Builder out, const HostedVertex& vertex) {
  out.setId(raw(vertex.id));
  write_ids(out.initColors(length(vertex.colors)), vertex.colors);
  write_list(out.initLinks(length(vertex.links)), vertex.links, write_link);
}

HostedVertex read_vertex(OrderSchema::Vertex::Reader in) {
  HostedVertex vertex{VertexId{in.getId()}, read_ids<Color>(in.getColors()),
                      read_list(in.getLinks(), read_link)};
  check(vertex.colors.empty() || vertex.colors.size() == vertex.links.size(),
        "colors that do not match the ports");
  return vertex;
}

void write(OrderSchema::Builder root, const Greeting& greeting) {
  auto out = root.initGreeting();
  out.setProtocol(greeting.protocol);
  out.setRun(greeting.run);
}

void write(OrderSchema::Builder root, const Assignment& assignment) {
  auto out = root.initAssignment();
  out.setSeat(assignment.seat);
  out.setAlgorithm(as_text(assignment.algorithm));
  out.setVertices(assignment.vertices);
  out.setMaxDegree(assignment.max_degree);
  out.setCapBits(assignment.cap_bits);
  write_list(out.initOptions(length(assignment.options)), assignment.options,
             [](OrderSchema::Option::Builder option, const auto& named) {
               option.setName(as_text(named.first));
               option.setValue(named.second);
             });
  write_list(out.initHosted(length(assignment.hosted)), assignment.hosted, write_vertex);
  out.setReportedSteps(assignment.reported_steps);
  out.setRecordMessages(assignment.record_messages);
  out.setDeadlineMicros(assignment.deadline_micros);
  out.setFaultSeed(assignment.fault_seed);
  out.setLatestTurn(assignment.latest_turn);
}

Assignment read_assignment(OrderSchema::Assignment::Reader in) {
  Assignment assignment{.seat = in.getSeat(),
                        .algorithm = as_string(in.getAlgorithm()),
                        .vertices = in.getVertices(),
                        .max_degree = in.getMaxDegree(),
                        .cap_bits = in.getCapBits(),
                        .options = {},
                        .hosted = read_list(in.getHosted(), read_vertex),
                        .reported_steps = in.getReportedSteps(),
                        .deadline_micros = in.getDeadlineMicros(),
                        .fault_seed = in.getFaultSeed(),
                        .record_messages = in.getRecordMessages(),
                        .latest_turn = in.getLatestTurn()};
  for (const auto option : in.getOptions()) {
    assignment.options[as_string(option.getName())] = option.getValue();
  }
  check(assignment.cap_bits >= min_cap_bits && assignment.cap_bits <= max_cap_bits,
        "a bit cap out of range");
  check(ascends(assignment.hosted, &HostedVertex::id), "vertices out of order");
  return assignment;
}

void write(OrderSchema::Builder root, const Addresses& addresses) {
  write_list(root.initAddresses(length(addresses.neighbors)), addresses.neighbors,
             [](OrderSchema::Address::Builder out, const auto& neighbor) {
               write_end(out.initEnd(), neighbor.first);
               write_endpoint(out.initNeighbor(), neighbor.second);
             });
}

std::pair<LinkEnd, Endpoint> read_address(OrderSchema::Address::Reader in) {
  return {read_end(in.getEnd()), read_endpoint(in.getNeighbor())};
}

void write(OrderSchema::Builder root, const Open& open) {
  auto out = root.initOpen();
  out.setTurn(open.turn);
  out.setSlot(open.round.slot);
  out.setTick(open.round.tick);
  write_ids(out.initVertices(length(open.vertices)), open.vertices);
  write_list(out.initExpected(length(open.expected)), open.expected, write_end);
  write_ids(out.initOversize(length(open.oversize)), open.oversize);
}

Open read_open(OrderSchema::Open::Reader in) {
  Open open{in.getTurn(),
            {in.getSlot(), in.getTick()},
            read_ids<VertexId>(in.getVertices()),
            read_list(in.getExpected(), read_end),
            read_ids<VertexId>(in.getOversize())};
  check(open.turn >= probe_turn, "turn 0");
  check(ascends(open.vertices) && ascends(open.expected) && ascends(open.oversize),
        "vertices out of order");
  return open;
}

void write(OrderSchema::Builder root, const Disturbance& disturbance) {
  auto out = root.initDisturbance();
  out.setKind(raw(disturbance.kind));
  out.setMicros(static_cast<std::uint64_t>(disturbance.duration.count()));
  write_list(out.initEnds(length(disturbance.ends)), disturbance.ends, write_end);
}

Disturbance read_disturbance(OrderSchema::Disturbance::Reader in) {
  check(std::in_range<Micros::rep>(in.getMicros()), "a duration out of range");
  return {enum_up_to(Disturbance::Kind::cut, in.getKind()), Micros(in.getMicros()),
          read_list(in.getEnds(), read_end)};
}

void write(OrderSchema::Builder root, const Gather& /*gather*/) { root.setGather(); }

void write(OrderSchema::Builder root, const Farewell& farewell) {
  auto out = root.initFarewell();
  out.setKind(raw(farewell.kind));
  out.setReason(as_text(farewell.reason));
}

Order read(OrderSchema::Reader in) {
  switch (in.which()) {
    case OrderSchema::GREETING: {
      const auto greeting = in.getGreeting();
      return Greeting{greeting.getProtocol(), greeting.getRun()};
    }
    case OrderSchema::ASSIGNMENT:
      return read_assignment(in.getAssignment());
    case OrderSchema::ADDRESSES:
      return Addresses{read_list(in.getAddresses(), read_address)};
    case OrderSchema::OPEN:
      return read_open(in.getOpen());
    case OrderSchema::DISTURBANCE:
      return read_disturbance(in.getDisturbance());
    case OrderSchema::GATHER:
      return Gather{};
    case OrderSchema::FAREWELL: {
      const auto farewell = in.getFarewell();
      return Farewell{enum_up_to(Farewell::Kind::displaced, farewell.getKind()),
                      as_string(farewell.getReason())};
    }
  }
  throw ProtocolError("an unknown order");
}

}  // namespace

Bytes encode_order(const Order& order) {
  return encode_message<OrderSchema>(order, [](auto root, const auto& held) { write(root, held); });
}

Order decode_order(ByteView bytes) { return decode_message<OrderSchema>(bytes, read); }

}  // namespace chromesh::wire
