#pragma once

#include <map>
#include <vector>

#include "chromesh/coordinator/control/placement.hpp"
#include "chromesh/coordinator/core/conditions.hpp"
#include "chromesh/protocol/journal.hpp"

namespace chromesh::coordinator {

/// What each daemon is told before it can work: its vertices, their links' keys, and where their
/// neighbors' sockets are. No neighbor's ID or name is among it.
class Assignments {
 public:
  Assignments(const Job& job, const Placement& placement, const wire::RunRecord& run);

  std::uint64_t run() const { return run_.id; }

  wire::Assignment assignment(wire::Seat seat) const;
  Conditions::ControlDelay control_delay(wire::Seat seat) const {
    return conditions_.control_delay(placement_.hosted(seat));
  }
  wire::Key key(VertexId from, VertexId to) const;

  /// Notes where a seat's sockets are. Throws wire::ProtocolError if their number is wrong.
  void locate(wire::Seat seat, const wire::Ready& ready);
  const wire::Endpoint& endpoint(VertexId vertex) const { return endpoints_[raw(vertex)]; }

  /// Where all the ports of a seat lead.
  wire::Addresses addresses(wire::Seat seat) const;

  /// For each other seat with a port that leads to this one, where those ports now lead.
  std::map<wire::Seat, wire::Addresses> moves(wire::Seat seat) const;

 private:
  const Job& job_;
  const Placement& placement_;
  Conditions conditions_;
  const wire::RunRecord& run_;
  std::vector<wire::Endpoint> endpoints_;
};

}  // namespace chromesh::coordinator
