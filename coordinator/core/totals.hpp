#pragma once

#include <boost/container/flat_map.hpp>
#include <utility>
#include <vector>

#include "chromesh/coordinator/core/observer.hpp"

namespace chromesh::coordinator {

/// Adds up the rounds of a run and shows each to the observer.
class Totals {
 public:
  Totals(const Job& job, Observer& observer, RunStats& stats)
      : job_(job), observer_(observer), stats_(stats) {}

  void add(VertexId vertex, const Event& event) { events_.emplace_back(vertex, event); }

  /// Ends the round to which the events added since the last call belong.
  void add(const RoundRecord& record);

  /// Fills in the figures that need all rounds: their number, events and latency.
  void finish();

 private:
  const Job& job_;
  Observer& observer_;
  RunStats& stats_;
  std::vector<std::pair<VertexId, Event>> events_;
  boost::container::flat_map<std::uint32_t, std::uint64_t> event_counts_;
  std::vector<float> latencies_ms_;
  std::optional<Round> last_with_message_;
};

}  // namespace chromesh::coordinator
