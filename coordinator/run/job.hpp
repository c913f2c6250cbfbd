#pragma once

#include <memory>

#include "chromesh/coordinator/run/run.hpp"
#include "chromesh/support/values.hpp"

namespace chromesh::coordinator {

/// All that is settled before a run starts. It refers to the constructor's arguments.
struct Job {
  /// Throws InputError for options that the algorithm cannot run with.
  Job(const topology::Graph& graph, const AlgorithmEntry& entry, const RunOptions& options,
      Observer& observer);

  /// A round as messages name it: "round 17".
  std::string label(Round round) const { return "round " + algorithm->round_number(round); }

  /// For a program that threw `text`: in a round, or else when started or asked for its output.
  RunStopped program_failure(VertexId vertex, std::string_view text,
                             std::optional<Round> round = {}) const;

  /// Throws RunStopped if the user has asked to stop.
  void check_interrupt() const;

  const AlgorithmEntry& entry;
  const RunOptions& options;
  Observer& observer;
  Network network;
  Parameters parameters;
  std::unique_ptr<Algorithm> algorithm;
};

}  // namespace chromesh::coordinator
