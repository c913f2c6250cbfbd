#pragma once

#include <functional>

#include "chromesh/coordinator/tools/sweep/experiment.hpp"

namespace chromesh::coordinator {

struct SweepOptions {
  /// The CSV file. Runs that it already has are not repeated.
  std::string results_path;
  const std::atomic<bool>* interrupt = nullptr;
  /// Called before each run that is alone, with its place in the sweep: "[3/10] ".
  std::function<void(const std::string& counter)> before_run = {};
  /// How many runs in virtual time go on at once; 0 for one per core.
  std::uint32_t jobs = 0;
};

/// `wrong`: a run that lost no message finished with outputs that failed their check.
enum class SweepOutcome { done, wrong, interrupted };

/// Runs what is left of the experiment: first in virtual time, then the other runs, each alone. The
/// observer gets a note on each result, and sees the rounds of the runs that are alone.
SweepOutcome sweep(const Experiment& experiment, const SweepOptions& options, Observer& observer);

}  // namespace chromesh::coordinator
