// The parts of an audit.
#pragma once

#include <functional>
#include <random>

#include "chromesh/coordinator/audit/audit.hpp"
#include "chromesh/coordinator/audit/recording.hpp"
#include "chromesh/coordinator/chains/chain_log.hpp"

namespace chromesh::coordinator {

/// A finished run in the simulator, and what was recorded of it.
struct Baseline {
  const Job& job;
  const RunResult& result;
  const Recording& recording;

  /// Options for another run in the simulator, which ends even if a cheating program would not.
  RunOptions rerun_options() const;

  /// How many whole runs fit in about twenty million steps of vertices, from `least` to `most`.
  std::uint64_t affordable_runs(std::uint64_t least, std::uint64_t most) const;

  /// How another run of the same graph differs from this one; empty if it does not.
  std::string difference(const RunResult& other) const;
};

Finding check_isolation(const Baseline& baseline);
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
