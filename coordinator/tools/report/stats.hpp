// What is said of a run that has ended and been checked.
#pragma once

#include <iosfwd>
#include <string>

#include "chromesh/coordinator/core/problem.hpp"

namespace chromesh::coordinator {

struct FinishedRun {
  const Job& job;
  const Problem& problem;
  const RunResult& result;
};

/// The fields of docs/running.md. Here `rounds` is a string, as it may pass 64 bits.
Json stats_of(const FinishedRun& run);

/// --stats.
void write_stats(std::ostream& out, const FinishedRun& run);

/// A few lines for the terminal.
std::string summary(const FinishedRun& run);

/// On one line if `indent` is negative. Bytes that are no UTF-8 are replaced.
std::string json_text(const Json& json, int indent = -1);

}  // namespace chromesh::coordinator
