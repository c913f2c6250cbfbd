#pragma once

#include <memory>
#include <string>
#include <vector>

#include "chromesh/coordinator/engines/run.hpp"
#include "chromesh/coordinator/tools/executable.hpp"

namespace chromesh::coordinator {

/// One combination of an experiment's settings, to be run once for each repeat.
struct Trial {
  std::shared_ptr<const topology::Graph> graph;
  const AlgorithmEntry* algorithm = nullptr;
  JobOptions options;
  EngineOptions engine;
  /// As the rows name them.
  std::string graph_name;
  std::string options_name;
  std::string faults_name;
  /// Changes with anything that the rows depend on, the content of the graph included.
  std::uint64_t fingerprint = 0;
};

struct Experiment {
  std::vector<Trial> trials;
  std::uint32_t repeats = 1;
  /// The files that were read.
  std::vector<std::string> inputs;
};

/// Reads the experiment of docs/faults.md with its graphs, and checks that every trial can start.
/// Throws InputError with file and line.
Experiment read_experiment(const std::string& path, const Executable& executable,
                           Observer& observer);

}  // namespace chromesh::coordinator
