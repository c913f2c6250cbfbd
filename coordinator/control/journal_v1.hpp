#pragma once

#include "chromesh/coordinator/control/assignments.hpp"
#include "chromesh/node/program/wake_queue.hpp"

namespace chromesh::coordinator {

/// Turns the rounds of a journal of version 1, which list every step, into the reports that daemons
/// would give for them today.
class RoundsOfVersion1 {
 public:
  RoundsOfVersion1(const Network& network, const Placement& placement,
                   const Assignments& assignments);

  /// Takes the rounds in order. Throws wire::ProtocolError for steps that do not fit the graph.
  wire::ClosedRoundRecord convert(const wire::ClosedRoundRecordV1& old);

 private:
  wire::Report convert(const wire::ReportV1& old);

  const Network& network_;
  const Placement& placement_;
  const Assignments& assignments_;
  std::vector<WakeQueue> wakes_;  // by seat
  /// Sent in the last round, and not yet received.
  std::uint64_t in_flight_ = 0;
};

}  // namespace chromesh::coordinator
