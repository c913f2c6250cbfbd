// Runs an algorithm on a graph: the one call behind every command that does.
#pragma once

#include <atomic>
#include <optional>
#include <string>

#include "chromesh/coordinator/faults/fault_plan.hpp"
#include "chromesh/coordinator/run/observer.hpp"
#include "chromesh/coordinator/run/outcome.hpp"
#include "chromesh/coordinator/run/stats.hpp"
#include "chromesh/node/program/program.hpp"
#include "chromesh/protocol/endpoint.hpp"
#include "chromesh/protocol/keys.hpp"
#include "chromesh/topology/graph.hpp"

namespace chromesh::coordinator {

/// In `remote`, daemons are started by someone else and find the coordinator themselves.
enum class Mode { sim, thread, process, pooled, remote };

inline constexpr std::array<std::string_view, 5> mode_names{"sim", "thread", "process", "pooled",
                                                            "remote"};
constexpr std::string_view name_of(Mode mode) { return mode_names[static_cast<std::size_t>(mode)]; }

/// The modes that a user can name. local_mode() throws InputError for any other name.
std::vector<std::string> local_modes();
Mode local_mode(std::string_view name);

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
  /// 0 for no limit. run() sets one under a round deadline that has no max_rounds.
  std::uint64_t max_active_rounds = 0;
  /// If given, the run ends as interrupted soon after it becomes true.
  const std::atomic<bool>* interrupt = nullptr;
  FaultPlan faults = {};
  /// Whether the observer is given every message.
  bool record_messages = false;
  /// For `sim`: the threads that step vertices; 0 for one per core, up to four.
  std::uint32_t threads = 0;

  // The rest is for the socket modes.

  /// For `pooled` and `remote`; 0 for one per core, or more if their sockets need it.
  std::uint32_t daemons = 0;
  /// The path and the first arguments of a program that is chromesh-node for this algorithm.
  /// Without one every daemon is a thread of this process, and `process` mode is refused.
  std::vector<std::string> daemon_command = {};
  /// The longest that one round may take, and the longest wait for the next daemon to join.
  wire::Micros timeout = std::chrono::seconds(30);
  wire::Micros join_timeout = std::chrono::seconds(30);
  /// How long a vertex waits for its messages before it steps without them; 0 for as long as
  /// needed.
  wire::Micros round_deadline = {};
  /// Where journals are kept; empty for none.
  std::string state_dir = {};
  bool resume = false;
  /// For `remote`.
  wire::HostPort listen = {};
  std::optional<wire::Token> token = {};
};

struct RunResult {
  Outcome outcome = Outcome::finished;
  /// Whether it got as far as round 1.
  bool began = false;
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

/// Throws InputError if the mode cannot do what the other options ask. run() calls it.
void check_mode(const RunOptions& options);

/// Throws InputError, before any work, for options that it cannot run with.
RunResult run(const topology::Graph& graph, const AlgorithmEntry& entry, const RunOptions& options,
              Observer* observer = nullptr);

}  // namespace chromesh::coordinator
