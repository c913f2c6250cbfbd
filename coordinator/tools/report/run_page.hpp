#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "chromesh/coordinator/tools/report/slowness.hpp"

namespace chromesh::coordinator {

/// --report: watches a run, and then writes it as a page.
class RunPage final : public Observer {
 public:
  /// Has the problem keep its changes.
  explicit RunPage(Problem& problem) { problem.keep_changes(); }

  void round(const RoundRecord& record) override;
  void fault(const std::string& line) override;

  /// `audit` may be null.
  void write(std::ostream& out, const FinishedRun& run, std::string_view graph_path,
             const Json* audit = nullptr) const;

 private:
  /// Consecutive active rounds. Neighbors are merged as the run grows, so that there are few.
  struct Bucket {
    Round first;
    Round last;
    Traffic traffic;
    double slowest_seconds = 0;
    std::vector<std::uint64_t> messages = {};  // by stage

    void add(const Bucket& later);
  };

  std::vector<std::string> stages_;
  std::vector<Bucket> buckets_;
  Slowness slowness_;
  std::uint64_t rounds_per_bucket_ = 1;
  std::uint64_t rounds_ = 0;
  std::vector<std::pair<std::uint64_t, std::string>> faults_;  // by the active rounds before each
};

}  // namespace chromesh::coordinator
