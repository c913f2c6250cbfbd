// What the page of a run says of slow rounds, links and vertices.
#pragma once

#include <map>

#include "chromesh/coordinator/tools/report/stats.hpp"

namespace chromesh::coordinator {

/// Counts spans of time to three significant digits, and so stays small.
class SpanCounts {
 public:
  void add(double ms);
  /// Pairs of milliseconds and a count, ascending.
  Json json() const;

 private:
  std::map<double, std::uint64_t> counts_;
};

class Slowness {
 public:
  void add(const RoundRecord& record);

  /// As assets/timing.js and assets/slow_map.js read it. `drawn` is what the page draws anyway.
  Json json(const FinishedRun& run, const Excerpt& drawn) const;

 private:
  Json holdups_in(const Excerpt& excerpt) const;

  SpanCounts latencies_;
  /// The stats have only the first few.
  std::map<Last, Holdup> holdups_;
};

}  // namespace chromesh::coordinator
