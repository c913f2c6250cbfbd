#pragma once

#include <vector>

#include "chromesh/coordinator/control/placement.hpp"
#include "chromesh/coordinator/core/barrier.hpp"
#include "chromesh/protocol/journal.hpp"

namespace chromesh::coordinator {

/// Translates between the barrier, which thinks in vertices, and the daemons.
class RoundWork {
 public:
  RoundWork(const Job& job, const Placement& placement, Barrier& barrier);

  /// The open round's order for each seat that has work in it.
  std::vector<std::pair<wire::Seat, wire::Open>> divide(wire::Turn turn,
                                                        std::span<const VertexId> oversize);

  /// Puts the steps of all the round's reports to the barrier. Throws RunStopped.
  void audit(const wire::ClosedRoundRecord& round);

  /// Closes the round that has passed its audit.
  void close(const wire::ClosedRoundRecord& round);

 private:
  [[noreturn]] void mismatch() const;

  const Job& job_;
  const Placement& placement_;
  Barrier& barrier_;
  /// By seat: its place in what divide() last returned, if that place holds the seat.
  std::vector<std::uint32_t> order_index_;
  std::vector<StepAccount> steps_;
  std::vector<StepAccount> scratch_;
};

}  // namespace chromesh::coordinator
