#pragma once

#include <span>
#include <vector>

#include "chromesh/coordinator/core/job.hpp"
#include "chromesh/coordinator/core/stats.hpp"
#include "chromesh/protocol/transcript.hpp"

namespace chromesh::coordinator {

struct RunResult {
  Outcome outcome = Outcome::finished;
  /// Whether it got as far as round 1.
  bool began = false;
  /// Why the run did not finish.
  std::string reason;

  /// For each edge, what its source and its target output.
  EdgeValues at_source;
  EdgeValues at_target;
  /// By position, what each vertex output for itself; empty if none did.
  std::vector<std::optional<std::int64_t>> vertex_values;
  /// By position, whether the vertex handed in its output. One whose daemon is gone did not.
  std::vector<bool> heard;
  /// The first reason why the outputs do not solve the problem; empty if they do.
  std::string flaw;

  RunStats stats;

  bool succeeded() const { return outcome == Outcome::finished && flaw.empty(); }
  const std::string& why_not() const { return outcome == Outcome::finished ? flaw : reason; }
};

/// Puts a run's result together from what the vertices output, without judging it.
class ResultBuilder {
 public:
  explicit ResultBuilder(const Job& job);

  /// Marks the end of the setup.
  void begin(double setup_seconds);
  /// The first reason given is kept: later ones are its consequences.
  void stop(const RunStopped& stopped);
  /// `output` is by port, or empty. Any other length violates the model.
  void add(VertexId vertex, std::span<const Color> output);
  void add_value(VertexId vertex, std::int64_t value);
  void add(const Transcript& share) { transcript_.add(share); }
  RunStats& stats() { return result_.stats; }

  /// Call once, last.
  RunResult finish();

 private:
  const Job& job_;
  RunResult result_;
  Transcript transcript_;
};

}  // namespace chromesh::coordinator
