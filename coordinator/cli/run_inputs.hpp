#pragma once

#include <optional>
#include <string>
#include <vector>

#include "chromesh/coordinator/cli/command_table.hpp"
#include "chromesh/coordinator/cli/files/graph_input.hpp"
#include "chromesh/coordinator/run/run.hpp"

namespace chromesh::cli {

/// The options that say what to run. They point into this object, which must stay put.
class RunInputs {
 public:
  explicit RunInputs(const Program& program);

  /// GRAPH, the algorithm and all else that decides the transcript.
  void add_problem_options(std::vector<Option>& options);
  /// --mode and --daemons.
  void add_local_options(std::vector<Option>& options);
  /// --listen, --daemons, --token-file and --join-timeout; the mode becomes `remote`.
  void add_remote_options(std::vector<Option>& options);
  /// Faults, recovery and limits.
  void add_fault_options(std::vector<Option>& options);

  /// Reads the graph and the other files, and completes options().
  topology::Graph load();

  const AlgorithmEntry& algorithm() const { return *algorithm_; }
  coordinator::RunOptions& options() { return options_; }

  /// The files that are read, each with its option's name. Those not given are empty.
  std::vector<std::pair<std::string, std::string>> paths() const;

  /// A table for the help.
  std::string describe_algorithms() const;

 private:
  void set_algorithm_option(const std::string& name, std::string_view value);
  void adopt_journaled_algorithm();

  const Program& program_;
  const AlgorithmEntry* algorithm_;
  bool algorithm_given_ = false;
  coordinator::RunOptions options_;
  GraphInput graph_;
  InitialInput initial_;
  std::string faults_path_;
  std::string token_path_;
  std::optional<coordinator::Mode> mode_;
  std::optional<wire::Micros> timeout_;
  std::optional<wire::Micros> join_timeout_;
};

}  // namespace chromesh::cli
