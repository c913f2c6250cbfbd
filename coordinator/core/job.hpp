#pragma once

#include <atomic>
#include <memory>

#include "chromesh/coordinator/core/fault_plan.hpp"
#include "chromesh/coordinator/core/network.hpp"
#include "chromesh/coordinator/core/outcome.hpp"
#include "chromesh/node/program/program.hpp"
#include "chromesh/support/stopwatch.hpp"
#include "chromesh/support/values.hpp"

namespace chromesh::coordinator {

/// What to run, whichever engine runs it.
struct JobOptions {
  /// B; 0 for the default, max(32, 8⌈log₂ n⌉).
  std::uint32_t cap_bits = 0;
  decltype(Parameters::options) algorithm_options = {};
  /// What both ends of each edge start with, or empty.
  EdgeValues initial = {};
  std::optional<std::uint64_t> id_seed = {};

  /// The last round in which a message may be sent, in decimal; empty for no limit.
  std::string max_rounds = {};
  /// 0 for no limit.
  std::uint64_t max_active_rounds = 0;
  /// If given, the run ends as interrupted soon after it becomes true.
  const std::atomic<bool>* interrupt = nullptr;
  FaultPlan faults = {};
  /// How long a vertex waits for its messages before it steps without them; 0 for no limit.
  wire::Micros round_deadline = {};
  /// Whether the observer is given every message.
  bool record_messages = false;
};

/// All that is settled before a run starts. The graph and the entry must outlive it.
struct Job {
  /// Throws InputError for options that the algorithm cannot run with.
  Job(const topology::Graph& graph, const AlgorithmEntry& entry, JobOptions given);

  /// A vertex's initial values by port, or none.
  std::vector<Color> input(VertexId vertex) const {
    return network.by_port(vertex, options.initial);
  }

  /// A round as messages name it: "round 17".
  std::string label(Round round) const { return "round " + algorithm->round_number(round); }

  /// For a program that threw `text`: in a round, or else when started or asked for its output.
  RunStopped program_failure(VertexId vertex, std::string_view text,
                             std::optional<Round> round = {}) const;

  /// Throws RunStopped if the user has asked to stop.
  void check_interrupt() const;

  /// Making the job counts as part of a run's setup.
  Stopwatch age;
  const AlgorithmEntry& entry;
  JobOptions options;
  Network network;
  Parameters parameters;
  std::unique_ptr<Algorithm> algorithm;
};

}  // namespace chromesh::coordinator
