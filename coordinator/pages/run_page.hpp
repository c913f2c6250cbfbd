#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "chromesh/coordinator/reports/chain_watcher.hpp"
#include "chromesh/coordinator/run/job.hpp"

namespace chromesh::coordinator {

/// --report: watches a run, and then writes it as a page.
class RunPage final : public Observer {
 public:
  void begin(const Network& network, const Algorithm& algorithm) override;
  void event(VertexId vertex, const Event& event) override;
  void round(const RoundRecord& record) override;
  void fault(const std::string& line) override;

  /// `job` has the settings of the run that was watched. `audit_json` may be empty.
  void write(std::ostream& out, const Job& job, const RunResult& result,
             std::string_view graph_path, std::string_view audit_json = {});

 private:
  /// Consecutive active rounds. Neighbors are merged as the run grows, so that there are few.
  struct Bucket {
    Round first;
    Round last;
    std::uint64_t rounds = 0;
    std::uint64_t colored_edges = 0;  // since the start of the run
    double slowest_seconds = 0;
    std::vector<std::uint64_t> messages = {};  // by stage

    void add(const Bucket& later);
  };

  std::vector<ShiftedChain> chains_;
  ChainWatcher watcher_{nullptr, &chains_};
  std::vector<std::string> stages_;
  std::vector<Bucket> buckets_;
  std::uint64_t rounds_per_bucket_ = 1;
  std::uint64_t rounds_ = 0;
  std::uint64_t colored_edges_ = 0;
  std::vector<std::pair<std::uint64_t, std::string>> faults_;  // by the active rounds before each
};

}  // namespace chromesh::coordinator
