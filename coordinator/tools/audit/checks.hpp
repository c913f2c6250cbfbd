// The parts of an audit.
#pragma once

#include <functional>
#include <random>

#include "chromesh/coordinator/problems/coloring/shifted_chain.hpp"
#include "chromesh/coordinator/tools/audit/audit.hpp"
#include "chromesh/coordinator/tools/audit/recording.hpp"

namespace chromesh::coordinator {

/// A finished run in the simulator, and what was recorded of it.
struct Baseline {
  const Job& job;
  const RunResult& result;
  const Recording& recording;

  /// Options for another run, which ends even if a cheating program would not.
  JobOptions rerun_options() const;

  /// Another run, whose outputs are compared and not judged.
  static RunResult rerun(const topology::Graph& graph, const AlgorithmEntry& entry,
                         JobOptions options, Observers observers = {},
                         const EngineOptions& engine = one_thread());
  /// On one thread, programs that share memory fail the same way each time, and cannot race.
  static EngineOptions one_thread() { return {.mode = Mode::sim, .threads = 1}; }
  /// How many whole runs fit in about twenty million steps of vertices, from `least` to `most`.
  std::uint64_t affordable_runs(std::uint64_t least, std::uint64_t most) const;

  /// How another run of the same graph differs from this one; empty if it does not.
  std::string difference(const RunResult& other) const;
};

Finding check_isolation(const Baseline& baseline, const std::string& executable);
Finding check_indistinguishability(const Baseline& baseline, std::mt19937_64& random);
Finding check_skipping(const Baseline& baseline);

Distribution measure_changed_edges(const Baseline& baseline, std::mt19937_64& random);
Distribution measure_repairs(const Network& network, const std::vector<ShiftedChain>& chains,
                             std::mt19937_64& random);

/// `count` distinct numbers below `bound`, or all of them, in order. The same on every platform.
std::vector<std::uint32_t> sample_below(std::size_t bound, std::size_t count,
                                        std::mt19937_64& random);

/// The algorithm with each vertex's program passed through `wrap`, to watch it or disturb it.
using ProgramWrapper = std::function<std::unique_ptr<VertexProgram>(
    const VertexStart&, std::unique_ptr<VertexProgram>)>;
AlgorithmEntry wrapped(AlgorithmEntry entry, const ProgramWrapper& wrap);

}  // namespace chromesh::coordinator
