// What a run of a sweep leaves in the results.
#pragma once

#include "chromesh/coordinator/tools/report/stats.hpp"
#include "chromesh/coordinator/tools/sweep/experiment.hpp"
#include "chromesh/coordinator/tools/sweep/results_file.hpp"

namespace chromesh::coordinator {

/// What the results of every release start with.
inline constexpr std::string_view first_result_columns =
    "run,graph,options,faults,repeat,algorithm,mode,outcome,verified,vertices,edges,max_degree,"
    "palette,colors,uncolored_edges,recolored_edges,rounds,active_rounds,vertex_steps,messages,"
    "bits,retransmissions,late_messages,bandwidth_bits,max_message_bits,transcript,daemons,"
    "restarts,setup_seconds,run_seconds,latency_p50_ms,latency_p90_ms,latency_p99_ms,"
    "latency_max_ms,reason,longest_chain";

/// Those, the ones of later releases, and one for each list in a fault plan.
std::vector<std::string> result_columns(const Experiment& experiment);

struct SweepRun {
  const Trial* trial = nullptr;
  /// From 1.
  std::uint32_t repeat = 1;

  std::string key() const;
};

ResultRow row_of(const SweepRun& run, const FinishedRun& finished);

}  // namespace chromesh::coordinator
