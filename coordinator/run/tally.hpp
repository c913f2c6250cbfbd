#pragma once

#include <boost/container/flat_map.hpp>
#include <utility>
#include <vector>

#include "chromesh/coordinator/run/job.hpp"

namespace chromesh::coordinator {

/// Adds up the rounds of a run and shows each to the observer.
class Tally {
 public:
  explicit Tally(const Job& job) : job_(job) {}

  void add(VertexId vertex, const Event& event) { events_.emplace_back(vertex, event); }

  /// Ends the round to which the events added since the last call belong.
  void add(const RoundRecord& record);

  /// Fills in the traffic, rounds, events, stages and latency.
  void write(RunStats& stats) const;

 private:
  const Job& job_;
  std::vector<std::pair<VertexId, Event>> events_;
  boost::container::flat_map<std::uint32_t, std::uint64_t> event_counts_;
  std::vector<StageTraffic> stages_;
  std::vector<float> latencies_ms_;
  std::optional<Round> last_with_message_;
};

}  // namespace chromesh::coordinator
