#pragma once

#include <optional>
#include <string>
#include <vector>

#include "chromesh/coordinator/cli/files/formatted_file.hpp"
#include "chromesh/support/options.hpp"
#include "chromesh/topology/graph.hpp"

namespace chromesh::cli {

/// Where a coloring goes. The options point into this object, which must stay put.
class ColoringOutput {
 public:
  /// --out and --schedule.
  void add_options(std::vector<Option>& options);

  /// Comes before any work. Throws InputError for a path that cannot be written, or
  /// whose extension names no format. The caller sees to it that no two outputs collide.
  void open();

  /// Without --out, writes CSV to standard output. Edges may be uncolored. Throws
  /// OutputError if a write fails.
  void write(const topology::Graph& graph, const topology::Coloring& coloring);

  /// As the options gave them, or empty.
  const std::string& path() const { return coloring_path_; }
  const std::string& schedule_path() const { return schedule_path_; }

 private:
  std::string coloring_path_;
  std::string schedule_path_;
  std::optional<FormattedFile> coloring_;
  std::optional<FormattedFile> schedule_;
};

}  // namespace chromesh::cli
