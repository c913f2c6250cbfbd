// Checks on a real run that an algorithm is local. docs/locality.md explains each.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "chromesh/coordinator/core/problem.hpp"
#include "chromesh/coordinator/engines/engine_options.hpp"

namespace chromesh::coordinator {

struct Finding {
  /// Only `failed` fails the audit.
  enum class Verdict : std::uint8_t { passed, failed, skipped, warned };

  std::string check;
  Verdict verdict = Verdict::passed;
  /// One sentence, safe to print on a terminal.
  std::string evidence;
};

/// How many of something lay at each distance.
struct Distribution {
  std::string name;
  std::string method;
  std::map<std::uint32_t, std::uint64_t> counts = {};
};

struct AuditReport {
  /// The run in the simulator that all others are compared with. Of a traced run, only the
  /// transcript and the flaw.
  RunResult baseline;
  std::vector<Finding> findings;
  std::vector<Distribution> distributions;

  struct Traced {
    std::string path;
    /// What could not be checked, and why; safe to print on a terminal.
    std::vector<std::string> gaps;
  };
  /// If the audit was of a trace.
  std::optional<Traced> traced = {};

  bool passed() const;
};

struct AuditOptions {
  /// The most vertices to replay alone.
  std::uint32_t sample = UINT32_MAX;
  std::uint64_t seed = 1;
  /// The socket mode to compare with the simulator.
  EngineOptions sockets = {.mode = Mode::thread};
  /// A build of the command that has the algorithm, in which to replay vertices.
  std::string executable = "/proc/self/exe";
};

/// For a job without changes. The problem and the observer see the baseline, and the observer is
/// told of each check as it starts. If the baseline stops for another reason than a violation of
/// the model, there are no findings.
AuditReport audit(Job& job, Problem& problem, const AuditOptions& options, Observer& observer);

}  // namespace chromesh::coordinator
