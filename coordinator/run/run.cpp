#include "chromesh/coordinator/run/run.hpp"

#include "chromesh/coordinator/run/job.hpp"
#include "chromesh/coordinator/run/simulator.hpp"

namespace chromesh::coordinator {

RunResult run(const topology::Graph& graph, const AlgorithmEntry& entry, const RunOptions& options,
              Observer* observer) {
  Observer nobody;
  const Job job(graph, entry, options, observer != nullptr ? *observer : nobody);
  job.observer.begin(job.network, *job.algorithm);
  if (options.mode != Mode::sim) throw topology::InputError("only mode sim is built");
  return simulate(job);
}

}  // namespace chromesh::coordinator
