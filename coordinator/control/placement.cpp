#include "chromesh/coordinator/control/placement.hpp"

#include <fmt/format.h>

#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

constexpr wire::Seat unplaced = std::numeric_limits<wire::Seat>::max();

}  // namespace

Placement::Placement(const Network& network, std::uint32_t seats, std::vector<wire::Seat> given)
    : network_(network), seat_of_(std::move(given)), hosted_(seats), peers_(seats) {
  if (seat_of_.empty()) {
    seat_of_.assign(network.vertices(), unplaced);
    if (by_hosts()) {
      follow_hosts();
    } else if (seats < network.vertices()) {
      grow_regions();
    }
  }
  for (std::uint32_t id = 0; id < network.vertices(); ++id) {
    if (seat_of_.at(id) == unplaced) seat_of_[id] = network.position(VertexId{id});
    hosted_.at(seat_of_[id]).push_back(VertexId{id});
  }
  find_peers();
}

void Placement::find_peers() {
  std::vector<wire::Seat> last_seen_from(seats(), unplaced);
  for (wire::Seat seat = 0; seat < seats(); ++seat) {
    for (const VertexId vertex : hosted_[seat]) {
      for (const FarEnd& far : network_.far_ends(vertex)) {
        const wire::Seat other = seat_of(far.vertex);
        if (other < seat) ++cut_edges_;
        if (std::exchange(last_seen_from[other], seat) != seat) peers_[seat].push_back(other);
      }
    }
    std::ranges::sort(peers_[seat]);
  }
}

void Placement::check_hosts(wire::Seat seat, VertexId vertex) const {
  if (raw(vertex) >= network_.vertices() || seat_of(vertex) != seat) {
    throw wire::ProtocolError("news of a vertex that it does not host");
  }
}

void Placement::follow_hosts() {
  for (wire::Seat seat = 0; seat < seats(); ++seat) {
    for (const std::uint32_t position : network_.graph().hosts[seat].vertices) {
      seat_of_[raw(network_.id_at(position))] = seat;
    }
  }
}

void Placement::grow_regions() {
  const std::uint32_t vertices = network_.vertices();
  std::uint32_t first_unplaced = 0;
  std::vector<VertexId> region;
  for (wire::Seat seat = 0; seat < seats(); ++seat) {
    const std::uint32_t share = even_share(vertices, seats(), seat);
    const auto take = [&](VertexId vertex) {
      if (region.size() == share || seat_of_[raw(vertex)] != unplaced) return;
      seat_of_[raw(vertex)] = seat;
      region.push_back(vertex);
    };
    region.clear();
    for (std::size_t next = 0; region.size() < share; ++next) {
      while (next == region.size()) take(network_.id_at(first_unplaced++));
      for (const FarEnd& far : network_.far_ends(region[next])) take(far.vertex);
    }
  }
}

std::string Placement::label(wire::Seat seat) const {
  if (by_hosts()) {
    return fmt::format("daemon {} (host {})", seat, quote(network_.graph().hosts[seat].name));
  }
  const std::size_t others = hosted_[seat].size() - 1;
  return fmt::format("daemon {} (vertex {}{})", seat, network_.label(hosted_[seat][0]),
                     others == 0 ? "" : fmt::format(" and {} more", others));
}

void check_daemons(std::uint32_t daemons, std::uint32_t vertices) {
  if (daemons <= vertices) return;
  throw InputError(
      fmt::format("--daemons {} is more than the graph's {} vertices", daemons, vertices));
}

std::uint32_t daemons_for_hosts(const topology::Graph& graph, std::uint32_t asked) {
  const auto hosts = static_cast<std::uint32_t>(graph.hosts.size());
  if (hosts == 0 || asked == 0 || asked == hosts) return std::max(asked, hosts);
  throw InputError(fmt::format("--daemons {}: the topology places its vertices on {}", asked,
                               count_of(hosts, "host")));
}

}  // namespace chromesh::coordinator
