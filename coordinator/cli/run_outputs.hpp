#pragma once

#include <optional>
#include <string>

#include "chromesh/coordinator/cli/run_inputs.hpp"
#include "chromesh/coordinator/tools/report/run_page.hpp"
#include "chromesh/coordinator/tools/report/timings.hpp"
#include "chromesh/coordinator/tools/trace/trace_writer.hpp"
#include "chromesh/topology/atomic_file.hpp"

namespace chromesh::cli {

/// The files that a run writes. The options point into this object, which must stay put.
class RunOutputs {
 public:
  std::vector<Option> options();

  /// Comes before the inputs are read. Throws InputError for a path that cannot be written, or that
  /// would replace an input, a journal or another output.
  void open(const RunInputs& inputs);
  /// Comes before the run. Throws InputError for an output that the problem does not have.
  void watch(Job& job, Problem& problem, Observers& observers);
  /// Writes what the run's outcome allows. Returns the problem's advice, in case the run failed.
  std::string write(const FinishedRun& run, const std::string& graph_path);

 private:
  struct Output {
    std::string path;
    std::optional<topology::AtomicFile> file;
  };

  void refuse_collisions(const RunInputs& inputs) const;
  std::string write_solution(const Problem& problem, const RunResult& result);

  Output out_, schedule_, stats_, chains_, timings_, trace_, page_;
  std::optional<TimingsWriter> timings_writer_;
  std::optional<TraceWriter> trace_writer_;
  std::optional<RunPage> page_writer_;
};

}  // namespace chromesh::cli
