#pragma once

#include <functional>

#include "chromesh/coordinator/tools/sweep/experiment.hpp"

namespace chromesh::coordinator {

struct SweepOptions {
  /// The CSV file. Runs that it already has are not repeated.
  std::string results_path;
  const std::atomic<bool>* interrupt = nullptr;
  /// Called before each run, with its place in the sweep: "[3/10] ".
  std::function<void(const std::string& counter)> before_run = {};
};

/// `wrong`: a run that lost no message finished with outputs that failed their check.
enum class SweepOutcome { done, wrong, interrupted };

/// Runs what is left of the experiment. The observer sees each run, and a note on its result.
SweepOutcome sweep(const Experiment& experiment, const SweepOptions& options, Observer& observer);

}  // namespace chromesh::coordinator
