#include "chromesh/coordinator/control/fault_orders.hpp"

#include <set>

namespace chromesh::coordinator {

std::map<wire::Seat, wire::Fault> fault_orders(const FaultEvent& event, const Network& network,
                                               const Placement& placement) {
  using Kind = wire::FaultKind;
  if (event.kind != FaultEvent::Kind::partition) {
    const Kind kind = event.kind == FaultEvent::Kind::crash ? Kind::crash : Kind::pause;
    return {{placement.seat_of(network.id_at(event.vertices[0])), {kind, event.duration, {}}}};
  }

  std::map<wire::Seat, wire::Fault> cuts;
  const auto cut = [&](VertexId vertex, Port port) {
    const wire::Fault empty{Kind::cut, event.duration, {}};
    cuts.try_emplace(placement.seat_of(vertex), empty).first->second.ends.push_back({vertex, port});
  };
  const std::set<std::uint32_t> side(event.vertices.begin(), event.vertices.end());
  for (const std::uint32_t position : side) {
    const VertexId vertex = network.id_at(position);
    const std::span<const FarEnd> far_ends = network.far_ends(vertex);
    for (std::uint32_t port = 0; port < far_ends.size(); ++port) {
      if (side.contains(network.position(far_ends[port].vertex))) continue;
      cut(vertex, Port{port});
      cut(far_ends[port].vertex, far_ends[port].port);
    }
  }
  return cuts;
}

}  // namespace chromesh::coordinator
