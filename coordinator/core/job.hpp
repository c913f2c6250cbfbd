#pragma once

#include <atomic>
#include <memory>

#include "chromesh/coordinator/core/fault_plan.hpp"
#include "chromesh/coordinator/core/history.hpp"
#include "chromesh/coordinator/core/inputs.hpp"
#include "chromesh/coordinator/core/network.hpp"
#include "chromesh/coordinator/core/outcome.hpp"
#include "chromesh/node/program/program.hpp"
#include "chromesh/support/stopwatch.hpp"
#include "chromesh/support/values.hpp"

namespace chromesh::coordinator {

/// What to run, whichever engine runs it.
struct JobOptions {
  /// B; 0 for the default: eight times the width of n or of an ID, and at least 32.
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

  /// As in Numbering.
  std::uint32_t id_bits = 0;
  std::optional<std::uint64_t> port_seed = {};
  /// The bounds that programs are told in place of n and Δ.
  std::optional<std::uint32_t> assumed_vertices = {};
  std::optional<std::uint32_t> assumed_degree = {};
  /// Whether a link or a daemon that is gone for good leaves the graph, and the run goes on.
  bool continue_on_loss = false;

  /// The attributes that programs get as inputs, if any. The graph must have been read with them.
  std::string vertex_input = {};
  std::string edge_input = {};
  /// Options of the algorithm whose values are vertices, by name.
  std::map<std::string, std::string> vertex_options = {};
};

/// All that is settled before a run starts. The graph and the entry must outlive it.
struct Job {
  /// Throws InputError for options that the algorithm cannot run with.
  Job(const topology::Graph& graph, const AlgorithmEntry& entry, JobOptions given);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job() = default;

  /// A vertex's initial values by port, or none.
  std::vector<Color> input(VertexId vertex) const {
    return network.by_port(vertex, options.initial);
  }

  /// The edges that have no initial value.
  std::uint64_t open_edges() const;

  /// The ports whose links a change has yet to bring up, in order.
  std::vector<Port> ports_to_come(VertexId vertex) const;
  bool is_to_come(VertexId vertex) const { return network.position(vertex) >= graph.vertices(); }
  bool may_change() const { return !options.faults.changes.empty() || options.continue_on_loss; }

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
  /// As it is before any change.
  const topology::Graph& graph;
  /// Has every vertex and link that the run will ever have.
  Network network;
  Inputs inputs;
  /// Both as at the start.
  Parameters parameters;
  std::unique_ptr<Algorithm> algorithm;
  /// The one part that a run changes. Its barrier writes it, and anyone may read it.
  std::unique_ptr<History> history;
};

}  // namespace chromesh::coordinator
