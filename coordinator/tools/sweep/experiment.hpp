#pragma once

#include <memory>
#include <string>
#include <vector>

#include "chromesh/coordinator/engines/run.hpp"
#include "chromesh/coordinator/tools/executable.hpp"
#include "chromesh/coordinator/tools/sweep/fingerprint.hpp"
#include "chromesh/coordinator/tools/sweep/plan_variants.hpp"

namespace chromesh::coordinator {

/// One combination of an experiment's settings, to be run once for each repeat.
struct Trial {
  std::shared_ptr<const topology::Graph> graph;
  std::shared_ptr<const AlgorithmEntry> algorithm;
  JobOptions options;
  EngineOptions engine;
  /// As the rows name them.
  std::string graph_name;
  std::string faults_name = "none";
  std::vector<SweptValue> swept;
  /// Changes with anything that the rows depend on, the content of the graph included.
  Fingerprint fingerprint;

  /// The algorithm's options: "colors=8 patience=2".
  std::string options_name() const;
  /// All its settings in words. They are part of the fingerprint, so a setting that is left out
  /// must add nothing to them.
  std::string name() const;
};

struct Experiment {
  std::vector<Trial> trials;
  std::uint32_t repeats = 1;
  /// The files that were read.
  std::vector<std::string> inputs;
};

/// Reads the experiment of docs/sweeps.md with its graphs, and checks that every trial can start.
/// Throws InputError with file and line.
Experiment read_experiment(const std::string& path, const Executable& executable,
                           Observer& observer);

}  // namespace chromesh::coordinator
