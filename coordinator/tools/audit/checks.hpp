// The parts of an audit.
#pragma once

#include <functional>
#include <random>

#include "chromesh/coordinator/problems/coloring/shifted_chain.hpp"
#include "chromesh/coordinator/tools/audit/audit.hpp"
#include "chromesh/coordinator/tools/audit/recording.hpp"
#include "chromesh/protocol/trace.hpp"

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

/// A run on some edges in place of the baseline's, less those that are dropped. Each has the
/// initial value and the input of the edge whose place it takes. A vertex whose neighbors stay
/// keeps its ID and its ports.
struct Thinned {
  Thinned(const Baseline& baseline, std::span<const topology::Edge> edges,
          const std::vector<bool>& dropped);

  topology::Graph graph;
  JobOptions options;
};

/// What is known of a run, in the simulator or from a trace, for its vertices to be held against.
struct ObservedRun {
  const Job& job;
  const Recording& recording;
  /// The last round in which every vertex took its step, and the last whose messages count.
  Round last_step = {};
  Round last_sent = never;
  /// By vertex; empty if they are not known.
  std::vector<wire::TracedOutput> outputs = {};
  std::vector<wire::TraceChange> changes = {};
  /// The vertices whose messages were not recorded, each with the round from which it sent none.
  std::map<VertexId, Round> missing = {};

  bool knows_inbox_of(VertexId vertex) const;
};

/// `stopped_for` is the violation that ended the run, if one did.
Finding check_bandwidth(const Job& job, const Recording& recording, const std::string& stopped_for);
Finding check_isolation(const ObservedRun& run, const std::string& executable);
Finding check_indistinguishability(const Baseline& baseline, std::mt19937_64& random);
Finding check_skipping(const Baseline& baseline);
Finding check_assumptions(const Baseline& baseline, std::uint64_t seed);

Distribution measure_changed_edges(const Baseline& baseline, std::mt19937_64& random);
Distribution measure_repairs(const Network& network, const std::vector<ShiftedChain>& chains,
                             std::mt19937_64& random);

/// `count` vertices or all, in order. One of the highest degree is always among them.
std::vector<VertexId> choose_vertices(const Network& network, std::uint32_t count,
                                      std::mt19937_64& random);

/// `count` distinct numbers below `bound`, or all of them, in order. The same on every platform.
std::vector<std::uint32_t> sample_below(std::size_t bound, std::size_t count,
                                        std::mt19937_64& random);

/// The algorithm with each vertex's program passed through `wrap`, to watch it or disturb it.
using ProgramWrapper = std::function<std::unique_ptr<VertexProgram>(
    const VertexStart&, std::unique_ptr<VertexProgram>)>;
AlgorithmEntry wrapped(AlgorithmEntry entry, const ProgramWrapper& wrap);

}  // namespace chromesh::coordinator
