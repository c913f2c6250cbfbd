#pragma once

#include "chromesh/coordinator/cli/run_inputs.hpp"
#include "chromesh/coordinator/deploy/target.hpp"

namespace chromesh::deploy {

/// Takes the options of `chromesh coordinate` now, checks them, and hands them on to the
/// coordinator that the folder will start. The options point into this object.
class RunFiles {
 public:
  explicit RunFiles(const cli::Program& program) : inputs_(program) {}

  void add_problem_options(std::vector<Option>& options);
  void add_limit_options(std::vector<Option>& options);

  cli::RunInputs& inputs() { return inputs_; }

  /// Writes input/ and makes results/. Returns the coordinator's arguments that go with them.
  Words write(const Folder& folder, const topology::Graph& graph, std::uint32_t daemons,
              Patience patience);

 private:
  void forward(Option& option);

  cli::RunInputs inputs_;
  Words forwarded_;
  std::string faults_path_;
};

}  // namespace chromesh::deploy
