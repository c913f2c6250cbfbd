// What every target is told, and what sets the targets apart.
#pragma once

#include <map>
#include <optional>
#include <span>

#include "chromesh/coordinator/control/placement.hpp"
#include "chromesh/coordinator/tools/deploy/folder.hpp"
#include "chromesh/coordinator/tools/deploy/inventory.hpp"
#include "chromesh/coordinator/tools/deploy/templates.hpp"
#include "chromesh/support/line_process.hpp"

namespace chromesh::deploy {

/// The image's user, who also stands in for root under Compose.
inline constexpr unsigned unprivileged_id = 65532;

/// In results/, where a container's coordinator records a run that failed.
inline constexpr std::string_view failure_file_name = "failure.txt";

struct DeployOptions {
  /// 0 for the target's usual number.
  std::uint32_t daemons = 0;
  /// Further arguments of `chromesh coordinate`, and the file of its --faults, which is copied.
  Words arguments = {};
  std::string faults_path = {};
  /// By the option that asks for it, each file that the coordinator is to write in results/.
  std::map<std::string, std::string> results = {
      {"--out", "coloring.csv"}, {"--stats", "stats.json"}, {"--timings", "timings.csv"}};
  /// As in coordinator::Executable.
  Words daemon_command = {};
  /// Of --program and --checker, or without words; and further files and folders that they need.
  UserCommand program = {};
  UserCommand checker = {};
  Words program_files = {};
  /// For containers, an image that has what those commands run.
  std::string base_image = {};

  // For one target or another; empty for the default.
  std::optional<std::uint16_t> port = {};
  std::vector<Machine> machines = {};
  std::string remote_dir = "/tmp";
  std::string image = {};
  std::string pull_policy = {};
  std::string reader_image = "busybox:1.36";
  std::string journal_claim = {};
};

/// The defaults of --timeout and --join-timeout.
struct Patience {
  unsigned round_seconds;
  unsigned join_seconds;
};

struct Plan {
  /// Unique to the folder, and fit to name containers, namespaces and jobs.
  std::string name;
  std::string token;
  const coordinator::Network& network;
  const coordinator::Placement& placement;
  const DeployOptions& options;
  /// All but the token and the coordinator's address. Paths are relative to the folder.
  Words coordinator_arguments;
  Words daemon_arguments;

  std::uint32_t daemons() const { return placement.seats(); }
  std::string port() const { return std::to_string(options.port.value_or(7000)); }

  /// For a container, in which the folder's files lie at the root. An engine restarts it whatever
  /// its status, so a verdict is recorded.
  Words coordinator_command(const std::string& token_path, const std::string& address) const;
  Words daemon_command(const std::string& token_path, const std::string& coordinator) const;
};

struct Target {
  std::string_view name;
  std::string_view summary;
  /// How many daemons there are by default, if the graph has as many vertices; and at most.
  std::uint32_t usual_daemons;
  std::uint32_t most_daemons;
  /// What comes before `run.sh` in its commands, and what `run.sh launch` does.
  std::string_view command_prefix;
  std::string_view launch_note;
  Patience patience;
  /// Writes the target's own files, and returns its variables for settings.sh, ready quoted.
  Values (*write)(const Plan& plan, const Folder& folder);

  bool has_containers() const { return name == "compose" || name == "kubernetes"; }
};

std::span<const Target> targets();

Values write_kubernetes(const Plan& plan, const Folder& folder);

}  // namespace chromesh::deploy
