#pragma once

#include <optional>
#include <string>
#include <vector>

#include "chromesh/coordinator/cli/commands.hpp"
#include "chromesh/coordinator/cli/graph_input.hpp"
#include "chromesh/coordinator/core/observer.hpp"
#include "chromesh/coordinator/engines/engine_options.hpp"
#include "chromesh/support/help.hpp"
#include "chromesh/support/line_process.hpp"

namespace chromesh::cli {

/// Files, each with the option that names it. Those that were not given are empty.
using NamedPaths = std::vector<std::pair<std::string, std::string>>;

inline std::uint32_t daemon_count(std::string_view text) { return between(1, 1'000'000)(text); }

/// The options that say what to run, and how. They point into this object, which must stay put.
class RunInputs {
 public:
  explicit RunInputs(const Executable& executable);

  /// The graph and the initial coloring.
  std::vector<Option> file_options();
  /// The algorithm and all else that decides the transcript.
  std::vector<Option> job_options();
  std::vector<Option> local_options();
  /// The mode becomes `remote`.
  std::vector<Option> remote_options();
  Option faults_option();
  std::vector<Option> recovery_options();
  // These take their default, in words.
  std::vector<Option> limit_options(const std::string& timeout);
  Option join_timeout_option(const std::string& otherwise);

  /// Reads the graph and the other files, and completes engine(). The job refers to this object.
  Job load(Observer& observer);
  const EngineOptions& engine() const { return engine_; }

  const std::string& graph_path() const { return graph_input_.path(); }
  const std::string& faults_path() const { return faults_path_; }
  /// Without words if they were not given.
  const UserCommand& program() const { return program_; }
  const UserCommand& checker() const { return checker_; }
  NamedPaths paths() const;
  std::string describe_algorithms() const {
    return help_table("Algorithms", executable_.algorithms);
  }

 private:
  void set_algorithm_option(const std::string& name, const std::string& value,
                            bool is_vertex = false);
  const AlgorithmEntry& named_algorithm() const;
  /// Completes entry_, and the job's options for it.
  void settle_algorithm();

  const Executable& executable_;
  const AlgorithmEntry* algorithm_ = nullptr;
  AlgorithmEntry entry_;
  /// As typed, since only the algorithm knows which of them name a vertex.
  std::map<std::string, std::string> option_texts_;
  UserCommand program_;
  UserCommand checker_;
  JobOptions job_;
  EngineOptions engine_;
  GraphInput graph_input_;
  topology::Graph graph_;
  std::string initial_path_;
  std::string faults_path_;
  std::string token_path_;
  std::optional<Mode> mode_;
  std::optional<wire::Micros> timeout_;
  std::optional<wire::Micros> join_timeout_;
};

}  // namespace chromesh::cli
