// Runs an algorithm on a graph: the one call behind every command that does.
#pragma once

#include <atomic>
#include <optional>
#include <string>

#include "chromesh/coordinator/run/observer.hpp"
#include "chromesh/coordinator/run/outcome.hpp"
#include "chromesh/coordinator/run/stats.hpp"
#include "chromesh/node/program/program.hpp"
#include "chromesh/topology/graph.hpp"

namespace chromesh::coordinator {

enum class Mode { sim, thread, process, pooled };

struct RunOptions {
  Mode mode = Mode::sim;
  /// B; 0 for the default, max(32, 8⌈log₂ n⌉).
  std::uint32_t cap_bits = 0;
  decltype(Parameters::options) algorithm_options = {};
  /// A proper partial coloring to start from, or empty.
  topology::Coloring initial = {};
  std::optional<std::uint64_t> id_seed = {};
  /// The last round in which a message may be sent, in decimal; empty for no limit.
  std::string max_rounds = {};
  /// If given, the run ends as interrupted soon after it becomes true.
  const std::atomic<bool>* interrupt = nullptr;
};

struct RunResult {
  Outcome outcome = Outcome::finished;
  /// Why the run did not finish.
  std::string reason;
  /// For each edge, what its source and its target output; `uncolored` for nothing.
  topology::Coloring at_source;
  topology::Coloring at_target;
  /// If the algorithm colors: the edges on which the ends agree, less any that are outside the
  /// palette or clash with an earlier edge. It is proper even when the run was cut short.
  topology::Coloring coloring;
  /// The first reason why the outputs are not a complete proper coloring; empty if they are one,
  /// or if the algorithm does not color.
  std::string flaw;
  RunStats stats;

  bool succeeded() const { return outcome == Outcome::finished && flaw.empty(); }
};

/// Throws topology::InputError, before any work, for options that it cannot run with.
RunResult run(const topology::Graph& graph, const AlgorithmEntry& entry, const RunOptions& options,
              Observer* observer = nullptr);

}  // namespace chromesh::coordinator
