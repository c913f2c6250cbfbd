#pragma once

#include <optional>
#include <string>
#include <vector>

#include "chromesh/coordinator/cli/files/coloring_output.hpp"
#include "chromesh/coordinator/pages/run_page.hpp"
#include "chromesh/coordinator/reports/chain_watcher.hpp"
#include "chromesh/coordinator/reports/csv.hpp"
#include "chromesh/coordinator/reports/run_report.hpp"
#include "chromesh/coordinator/run/observers.hpp"
#include "chromesh/coordinator/trace/trace_writer.hpp"

namespace chromesh::cli {

/// The files that a run writes. The options point into this object, which must stay put.
class RunOutputs final : public coordinator::Observer {
 public:
  using NamedPaths = std::vector<std::pair<std::string, std::string>>;

  void add_options(std::vector<Option>& options);

  /// Comes before any work. Throws InputError for a path that cannot be written, or
  /// that would replace an input, a journal or another output.
  void open(const NamedPaths& inputs, const std::string& state_dir,
            coordinator::Observers& observers);

  void begin(const coordinator::Network& network, const Algorithm& algorithm) override;

  /// What became of the coloring, whole or partial.
  enum class Written { nothing, coloring, earlier_kept };

  /// Writes what the run's outcome allows, and fills in the report's chains.
  Written write(const topology::Graph& graph, const AlgorithmEntry& entry,
                coordinator::RunReport& report);

  bool needs_messages() const { return !trace_path_.empty(); }

  /// Where the coloring goes, in words.
  std::string destination() const;

 private:
  void refuse_collisions(const NamedPaths& inputs, const std::string& state_dir) const;
  void check_names() const;
  Written write_result(const topology::Graph& graph, const coordinator::RunReport& report);

  ColoringOutput coloring_;
  std::string stats_path_;
  std::string chains_path_;
  std::string timings_path_;
  std::string trace_path_;
  std::string page_path_;
  std::string graph_path_;
  std::optional<FormattedFile> values_;
  std::optional<topology::AtomicFile> stats_;
  std::optional<topology::AtomicFile> chains_;
  std::optional<topology::AtomicFile> timings_;
  std::optional<topology::AtomicFile> trace_;
  std::optional<topology::AtomicFile> page_file_;
  std::optional<coordinator::TraceWriter> trace_writer_;
  coordinator::RunPage page_;
  std::optional<coordinator::ChainWatcher> chain_watcher_;
  std::optional<coordinator::TimingsWriter> timings_writer_;
};

}  // namespace chromesh::cli
