#pragma once

#include <span>
#include <vector>

#include "chromesh/coordinator/core/network.hpp"
#include "chromesh/protocol/control.hpp"

namespace chromesh::coordinator {

/// Which daemon hosts which vertex.
class Placement {
 public:
  /// Shares that differ by at most one vertex, each grown breadth-first so that neighbors stay
  /// together. With a daemon for each vertex, seat i gets the i-th name. `seats` is from 1 to n,
  /// or 0 for an empty graph. If the graph names as many hosts as that, seat i is its i-th host.
  Placement(const Network& network, std::uint32_t seats);

  std::uint32_t seats() const { return static_cast<std::uint32_t>(hosted_.size()); }
  wire::Seat seat_of(VertexId vertex) const { return seat_of_[raw(vertex)]; }

  /// In order of ID, and never empty.
  std::span<const VertexId> hosted(wire::Seat seat) const { return hosted_[seat]; }

  /// Whether the seats are the graph's hosts.
  bool by_hosts() const { return seats() > 0 && seats() == network_.graph().hosts.size(); }

  /// "daemon 3 (vertex 'a' and 9 more)", or "daemon 3 (host 'node3')"
  std::string label(wire::Seat seat) const;

 private:
  void follow_hosts();
  void grow_regions();

  const Network& network_;
  std::vector<wire::Seat> seat_of_;
  std::vector<std::vector<VertexId>> hosted_;
};

/// The number of the graph's hosts, or `asked` if it names none. Throws InputError if
/// `asked` is neither that nor 0.
std::uint32_t daemons_for_hosts(const topology::Graph& graph, std::uint32_t asked);

}  // namespace chromesh::coordinator
