#pragma once

#include <vector>

#include "chromesh/coordinator/core/observer.hpp"
#include "chromesh/protocol/control.hpp"

namespace chromesh::coordinator {

/// The events of a job's fault plan, round by round.
class FaultSchedule {
 public:
  FaultSchedule(const Job& job, Observer& observer);

  struct Due {
    /// The events that fall to the daemons.
    std::vector<const FaultEvent*> faults;
    /// In order of ID. They step in the round, whether or not they are due.
    std::vector<VertexId> oversize;
  };

  /// Fires the events that are due in a round that has opened, and tells the observer.
  Due fire(Round round);

  /// Passes over the events of a round that ran before the coordinator was resumed.
  void skip(Round round);

  /// Tells the observer of events whose round never came.
  void report_unfired() const;

 private:
  std::span<const FaultEvent* const> take(Round round);
  void announce_changes(Round round);
  std::string describe(const FaultEvent& event) const;

  const Job& job_;
  Observer& observer_;
  /// By round, and then in the plan's order.
  std::vector<const FaultEvent*> events_;
  std::size_t fired_ = 0;
  std::size_t announced_ = 0;
};

}  // namespace chromesh::coordinator
