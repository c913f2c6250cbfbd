#pragma once

#include <span>
#include <vector>

#include "chromesh/coordinator/core/network.hpp"
#include "chromesh/protocol/control.hpp"

namespace chromesh::coordinator {

/// Which daemon hosts which vertex.
class Placement {
 public:
  /// `seats` is from 1 to n, or 0 for an empty graph. `given` has each vertex's seat, by ID.
  /// Without it the shares differ by at most one vertex, and each is grown breadth-first. With a
  /// daemon for each vertex, seat i gets the i-th name; if the graph names as many hosts, its i-th
  /// host.
  Placement(const Network& network, std::uint32_t seats, std::vector<wire::Seat> given = {});

  std::uint32_t seats() const { return static_cast<std::uint32_t>(hosted_.size()); }
  wire::Seat seat_of(VertexId vertex) const { return seat_of_[raw(vertex)]; }

  /// In order of ID, and never empty.
  std::span<const VertexId> hosted(wire::Seat seat) const { return hosted_[seat]; }

  /// By peer, the seats to which this one has a link. They ascend.
  std::span<const wire::Seat> peers(wire::Seat seat) const { return peers_[seat]; }
  /// The number by which `seat` knows `other`, to which it has a link.
  wire::Peer peer(wire::Seat seat, wire::Seat other) const {
    return static_cast<wire::Peer>(std::ranges::lower_bound(peers_[seat], other) -
                                   peers_[seat].begin());
  }
  /// The edges whose ends have different seats.
  std::uint64_t cut_edges() const { return cut_edges_; }

  /// Throws wire::ProtocolError unless the seat hosts the vertex.
  void check_hosts(wire::Seat seat, VertexId vertex) const;

  /// Whether the seats are the graph's hosts.
  bool by_hosts() const { return seats() > 0 && seats() == network_.graph().hosts.size(); }

  /// "daemon 3 (vertex 'a' and 9 more)", or "daemon 3 (host 'node3')"
  std::string label(wire::Seat seat) const;

 private:
  void follow_hosts();
  void grow_regions();
  void find_peers();

  const Network& network_;
  std::vector<wire::Seat> seat_of_;
  std::vector<std::vector<VertexId>> hosted_;
  std::vector<std::vector<wire::Seat>> peers_;
  std::uint64_t cut_edges_ = 0;
};

/// A seat's number of vertices, when the shares are even.
constexpr std::uint32_t even_share(std::uint32_t vertices, std::uint32_t seats, wire::Seat seat) {
  return vertices / seats + (seat < vertices % seats ? 1 : 0);
}

/// Throws InputError if some daemon would have no vertex.
void check_daemons(std::uint32_t daemons, std::uint32_t vertices);

/// The number of the graph's hosts, or `asked` if it names none. Throws InputError if
/// `asked` is neither that nor 0.
std::uint32_t daemons_for_hosts(const topology::Graph& graph, std::uint32_t asked);

}  // namespace chromesh::coordinator
