#include "chromesh/coordinator/control/assignments.hpp"

namespace chromesh::coordinator {

Assignments::Assignments(const Job& job, const Placement& placement, const wire::RunRecord& run)
    : job_(job),
      placement_(placement),
      conditions_(job),
      run_(run),
      endpoints_(job.network.vertices()) {}

// Each direction has its own key, so that a datagram cannot be reflected to its sender.
wire::Key Assignments::key(VertexId from, VertexId to) const {
  const std::array<std::uint64_t, 3> link{run_.id, raw(from), raw(to)};
  return wire::mac(run_.secret, wire::bytes_of(std::span<const std::uint64_t>(link)));
}

wire::Assignment Assignments::assignment(wire::Seat seat) const {
  const Parameters& parameters = job_.parameters;
  wire::Assignment assignment{
      .seat = seat,
      .algorithm = job_.entry.name,
      .vertices = parameters.vertices,
      .max_degree = parameters.max_degree,
      .cap_bits = parameters.cap_bits,
      .options = parameters.options,
      .hosted = {},
      .deadline_micros = static_cast<std::uint32_t>(job_.options.round_deadline.count()),
      .fault_seed = job_.options.faults.seed,
      .record_messages = job_.options.record_messages,
      .peers = static_cast<std::uint32_t>(placement_.peers(seat).size()),
      .id_limit = parameters.id_limit};
  std::map<wire::LinkFaults, std::uint32_t> listed{{assignment.link_faults[0], 0}};
  const auto faults_on = [&](VertexId id, std::size_t port) {
    const auto [faults, is_new] =
        listed.try_emplace(conditions_.on_link(id, Port{static_cast<std::uint32_t>(port)}),
                           static_cast<std::uint32_t>(listed.size()));
    if (is_new) assignment.link_faults.push_back(faults->first);
    return faults->second;
  };
  assignment.hosted.reserve(placement_.hosted(seat).size());
  for (const VertexId id : placement_.hosted(seat)) {
    wire::HostedVertex& vertex = assignment.hosted.emplace_back();
    vertex.id = id;
    vertex.told_id = job_.network.told_id(id);
    if (const auto input = job_.inputs.of_vertex(id)) assignment.vertex_inputs.push_back(*input);
    std::ranges::copy(job_.inputs.by_port(id), std::back_inserter(assignment.port_inputs));
    vertex.absent = job_.is_to_come(id);
    vertex.colors = job_.input(id);
    vertex.step_micros = conditions_.step_micros(id);
    vertex.links.reserve(job_.network.degree(id));
    for (const FarEnd& far : job_.network.far_ends(id)) {
      vertex.links.push_back({far.port, key(id, far.vertex), key(far.vertex, id),
                              faults_on(id, vertex.links.size()),
                              placement_.peer(seat, placement_.seat_of(far.vertex))});
    }
    for (const Port port : job_.ports_to_come(id)) vertex.links[raw(port)].down = true;
  }
  return assignment;
}

void Assignments::locate(wire::Seat seat, const wire::Ready& ready) {
  const std::span<const VertexId> hosted = placement_.hosted(seat);
  if (ready.endpoints.size() != hosted.size()) {
    throw wire::ProtocolError("sockets that do not match its vertices");
  }
  for (std::size_t i = 0; i < hosted.size(); ++i) endpoints_[raw(hosted[i])] = ready.endpoints[i];
}

wire::Addresses Assignments::addresses(wire::Seat seat) const {
  wire::Addresses addresses;
  for (const VertexId id : placement_.hosted(seat)) {
    std::uint32_t port = 0;
    for (const FarEnd& far : job_.network.far_ends(id)) {
      addresses.neighbors.emplace_back(wire::LinkEnd{id, Port{port++}}, endpoint(far.vertex));
    }
  }
  return addresses;
}

std::map<wire::Seat, wire::Addresses> Assignments::moves(wire::Seat seat) const {
  std::map<wire::Seat, wire::Addresses> moves;
  for (const VertexId id : placement_.hosted(seat)) {
    for (const FarEnd& far : job_.network.far_ends(id)) {
      const wire::Seat other = placement_.seat_of(far.vertex);
      if (other == seat) continue;
      moves[other].neighbors.emplace_back(wire::LinkEnd{far.vertex, far.port}, endpoint(id));
    }
  }
  return moves;
}

}  // namespace chromesh::coordinator
