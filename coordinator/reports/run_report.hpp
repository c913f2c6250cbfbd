#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "chromesh/coordinator/chains/chain_log.hpp"
#include "chromesh/coordinator/run/run.hpp"

namespace chromesh::coordinator {

/// A run that has ended, and all that is said about it.
struct RunReport {
  std::string algorithm;
  const RunOptions& options;
  const RunResult& result;
  /// For the built-in coloring algorithms.
  std::optional<ChainStats> chains;
};

/// One figure, as JSON writes it.
struct Field {
  std::string_view name;
  std::string value;
  /// Whether the value is text, which is yet to be quoted, and is null when empty.
  bool is_text = false;
};

/// The figures that are single values: the same names in the same order for every run. The stats
/// JSON starts with them, and they are the columns of a sweep.
std::vector<Field> flat_fields(const RunReport& report);

void write_stats_json(std::ostream& out, const RunReport& report);

/// A few lines for the terminal.
std::string summary(const RunReport& report);

}  // namespace chromesh::coordinator
