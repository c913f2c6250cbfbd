#pragma once

#include <span>
#include <vector>

#include "chromesh/coordinator/run/job.hpp"
#include "chromesh/protocol/transcript.hpp"

namespace chromesh::coordinator {

/// Puts a run's result together from what the vertices output.
class Harvest {
 public:
  explicit Harvest(const Job& job);

  /// Marks the end of the setup.
  void begin(double setup_seconds);

  /// The first reason given is kept: later ones are its consequences.
  void stop(const RunStopped& stopped);

  /// `output` is by port, or empty. Any other length violates the model.
  void add(VertexId vertex, std::span<const Color> output);
  void add(const Transcript& share) { transcript_.add(share); }

  RunStats& stats() { return result_.stats; }

  /// Call once, last.
  RunResult finish();

 private:
  void settle_edges();
  void drop_clashes();
  void count_recolored();
  void flaw(std::size_t edge, const std::string& what);

  const Job& job_;
  RunResult result_;
  Transcript transcript_;
  /// By position. A vertex whose daemon is gone has no say about its edges.
  std::vector<bool> heard_;
};

}  // namespace chromesh::coordinator
