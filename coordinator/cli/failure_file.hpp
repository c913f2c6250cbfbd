#pragma once

#include <optional>
#include <string>

#include "chromesh/support/options.hpp"
#include "chromesh/topology/atomic_file.hpp"

namespace chromesh::cli {

/// --failure-file. A supervisor that restarts on any failure cannot tell a verdict from a crash,
/// and the run that it started again would replace the verdict and its outputs.
class FailureFile {
 public:
  /// The option points into this object, which must stay put.
  Option option();

  /// Comes before any work. If a failure is on record, says so and returns its status.
  std::optional<ExitStatus> open();

  void record(ExitStatus status, const std::string& cause);

 private:
  std::string path_;
  std::optional<topology::AtomicFile> file_;
};

}  // namespace chromesh::cli
