#pragma once

#include <span>
#include <vector>

#include "chromesh/coordinator/run/network.hpp"
#include "chromesh/protocol/control.hpp"

namespace chromesh::coordinator {

/// Which daemon hosts which vertex.
class Placement {
 public:
  /// Shares that differ by at most one vertex, each grown breadth-first so that neighbors stay
  /// together. With a daemon for each vertex, seat i gets the i-th name. `seats` is from 1 to n,
  /// or 0 for an empty graph.
  Placement(const Network& network, std::uint32_t seats);

  std::uint32_t seats() const { return static_cast<std::uint32_t>(hosted_.size()); }
  wire::Seat seat_of(VertexId vertex) const { return seat_of_[raw(vertex)]; }

  /// In order of ID, and never empty.
  std::span<const VertexId> hosted(wire::Seat seat) const { return hosted_[seat]; }

  /// "daemon 3 (vertex 'a' and 9 more)"
  std::string label(wire::Seat seat) const;

 private:
  void grow_regions();

  const Network& network_;
  std::vector<wire::Seat> seat_of_;
  std::vector<std::vector<VertexId>> hosted_;
};

}  // namespace chromesh::coordinator
