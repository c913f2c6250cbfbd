#pragma once

#include "chromesh/coordinator/engines/run.hpp"
#include "chromesh/coordinator/problems/coloring/edge_coloring.hpp"
#include "chromesh/coordinator/problems/problems.hpp"

namespace chromesh::testing {

/// A run's result, with its coloring if the algorithm colors.
struct Checked : coordinator::RunResult {
  Checked() = default;
  Checked(RunResult result, const coordinator::Problem& problem) : RunResult(std::move(result)) {
    if (const auto* coloring = dynamic_cast<const coordinator::EdgeColoring*>(&problem)) {
      solution = coloring->solution();
    }
  }

  coordinator::PartialColoring solution;
};

inline Checked solve(const topology::Graph& graph, const AlgorithmEntry& entry,
                     const coordinator::JobOptions& options = {},
                     const coordinator::EngineOptions& engine = {},
                     coordinator::Observers observers = {}) {
  coordinator::Job job(graph, entry, options);
  const std::unique_ptr<coordinator::Problem> problem = problem_for(job);
  return {run(job, *problem, engine, observers), *problem};
}

}  // namespace chromesh::testing
