#pragma once

#include <optional>
#include <string>

#include "chromesh/coordinator/core/job.hpp"
#include "chromesh/protocol/endpoint.hpp"
#include "chromesh/protocol/keys.hpp"

namespace chromesh::coordinator {

/// In `remote`, daemons are started by someone else and find the coordinator themselves.
enum class Mode { sim, thread, process, pooled, virtual_time, remote };

inline constexpr std::array<std::string_view, 6> mode_names{"sim",    "thread",  "process",
                                                            "pooled", "virtual", "remote"};
constexpr std::string_view name_of(Mode mode) { return mode_names[static_cast<std::size_t>(mode)]; }

/// The modes that a user can name. local_mode() throws InputError for any other name.
inline std::vector<std::string> local_modes() { return {mode_names.begin(), mode_names.end() - 1}; }
inline Mode local_mode(std::string_view name) {
  return static_cast<Mode>(choose(name, local_modes(), "mode"));
}

/// How to run a job. Nothing here changes its transcript.
struct EngineOptions {
  Mode mode = Mode::sim;
  /// For `sim`: the threads that step vertices; 0 for one per core, up to four.
  std::uint32_t threads = 0;

  // The rest is for the modes that have daemons.

  /// For `pooled` and `remote`; 0 for one per core, or more if their sockets need it.
  /// For `virtual`; 0 for one per vertex.
  std::uint32_t daemons = 0;
  /// The path and the first arguments of a program that is chromesh-node for this algorithm.
  /// Without one every daemon is a thread of this process, and `process` mode is refused.
  std::vector<std::string> daemon_command = {};
  /// Further arguments for it, if the vertices are an external program.
  std::vector<std::string> program_arguments = {};
  /// As in ControlOptions.
  wire::Micros timeout = std::chrono::seconds(30);
  wire::Micros join_timeout = std::chrono::seconds(30);
  /// Where journals are kept; empty for none.
  std::string state_dir = {};
  bool resume = false;

  /// For `remote`.
  wire::HostPort listen = {};
  std::optional<wire::Token> token = {};
};

}  // namespace chromesh::coordinator
