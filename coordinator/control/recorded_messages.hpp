#pragma once

#include <map>
#include <span>
#include <vector>

#include "chromesh/coordinator/core/observer.hpp"
#include "chromesh/protocol/control.hpp"

namespace chromesh::coordinator {

/// Gathers the daemons' logs of their messages after a run. Bad pieces throw wire::ProtocolError.
class RecordedMessages {
 public:
  /// A daemon that has reconnected starts over.
  void add(wire::Seat seat, const wire::Recorded& piece);

  /// The seat has sent all. `hosted` ascends.
  void close(wire::Seat seat, std::span<const VertexId> hosted);

  /// The messages of the closed seats, merged in order.
  void hand_to(Observer& observer);

 private:
  std::map<wire::Seat, std::vector<std::uint64_t>> open_;
  std::vector<std::uint64_t> closed_;
};

}  // namespace chromesh::coordinator
