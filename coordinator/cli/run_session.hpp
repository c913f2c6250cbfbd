#pragma once

#include "chromesh/coordinator/cli/failure_file.hpp"
#include "chromesh/coordinator/cli/run_outputs.hpp"

namespace chromesh::cli {

/// All that `run` and `coordinate` share. They differ only in who starts the daemons.
class RunSession {
 public:
  explicit RunSession(const Executable& executable) : inputs(executable) {}

  /// The command's own options go in the middle.
  std::vector<Option> options(const std::vector<Option>& own);
  ExitStatus execute();

  RunInputs inputs;
  FailureFile failure;

 private:
  ExitStatus perform();
  ExitStatus fail(ExitStatus status, const std::string& cause);

  RunOutputs outputs_;
  bool quiet_ = false;
};

}  // namespace chromesh::cli
