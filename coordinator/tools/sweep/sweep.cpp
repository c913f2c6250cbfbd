#include "chromesh/coordinator/tools/sweep/sweep.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "chromesh/coordinator/problems/problems.hpp"
#include "chromesh/coordinator/tools/report/stats.hpp"
#include "chromesh/coordinator/tools/sweep/results_file.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/write.hpp"

namespace chromesh::coordinator {
namespace {

/// Those that row_of() does not add are fields of the stats.
constexpr std::string_view columns =
    "run,graph,options,faults,repeat,algorithm,mode,outcome,verified,vertices,edges,max_degree,"
    "palette,colors,uncolored_edges,recolored_edges,rounds,active_rounds,vertex_steps,messages,"
    "bits,"
    "retransmissions,late_messages,bandwidth_bits,max_message_bits,transcript,daemons,restarts,"
    "setup_seconds,run_seconds,latency_p50_ms,latency_p90_ms,latency_p99_ms,latency_max_ms,reason,"
    "longest_chain";

struct PendingRun {
  const Trial& trial;
  /// From 1.
  std::uint32_t repeat;
  std::string key;
};

std::string cell_of(const Json& value) {
  if (value.is_string()) return topology::csv_cell(printable(value.get<std::string>()));
  if (value.is_number_float()) return fmt::format("{:.6f}", value.get<double>());
  return value.is_null() ? "" : value.dump();
}

std::string row_of(const PendingRun& run, Json fields) {
  fields.update({{"run", run.key},
                 {"graph", run.trial.graph_name},
                 {"options", run.trial.options_name},
                 {"faults", run.trial.faults_name},
                 {"repeat", run.repeat},
                 {"longest_chain", fields["chains"]["longest_chain"]}});
  std::string row;
  for (std::size_t start = 0; start < columns.size();) {
    const std::string column(columns.substr(start, columns.find(',', start) - start));
    row += (start == 0 ? "" : ",") + cell_of(fields.at(column));
    start += column.size() + 1;
  }
  return row;
}

// Repeats are outermost, so that drift in the machine's speed falls on every setting alike.
std::vector<PendingRun> pending_runs(const Experiment& experiment, const ResultsFile& results) {
  std::vector<PendingRun> pending;
  for (std::uint32_t repeat = 1; repeat <= experiment.repeats; ++repeat) {
    for (const Trial& trial : experiment.trials) {
      std::string key = fmt::format("r{:016x}-{}", trial.fingerprint, repeat);
      if (!results.keys().contains(key)) pending.push_back({trial, repeat, std::move(key)});
    }
  }
  return pending;
}

std::string describe(const Trial& trial, const Job& job, const RunResult& result) {
  const RunStats& stats = result.stats;
  return fmt::format(
      "{}, {}, {}, {} bits, faults {}: {}", printable(trial.graph_name), job.entry.name, stats.mode,
      job.parameters.cap_bits, printable(trial.faults_name),
      result.succeeded()
          ? fmt::format("{} rounds in {:.2f} s", stats.rounds_exact, stats.run_seconds)
          : result.why_not());
}

}  // namespace

SweepOutcome sweep(const Experiment& experiment, const SweepOptions& options, Observer& observer) {
  ResultsFile results(options.results_path, std::string(columns));
  const std::string path = printable(options.results_path);
  const std::vector<PendingRun> pending = pending_runs(experiment, results);
  const std::size_t total = experiment.trials.size() * experiment.repeats;
  std::size_t done = total - pending.size();
  if (done > 0)
    observer.note(fmt::format("{} of {} are already done.", done, count_of(total, "run")));
  if (results.keys().size() > done) {
    observer.warning(fmt::format("{}: keeping {} from other experiments, or from before a change",
                                 path, count_of(results.keys().size() - done, "row")));
  }

  std::size_t failed = 0;
  bool wrong = false;
  for (const PendingRun& next : pending) {
    const std::string counter = fmt::format("[{}/{}] ", ++done, total);
    if (options.before_run) options.before_run(counter);
    Job job(*next.trial.graph, *next.trial.algorithm, next.trial.options);
    job.options.faults.seed += next.repeat - 1;
    job.options.interrupt = options.interrupt;
    const std::unique_ptr<Problem> problem = problem_for(job);
    const RunResult result = run(job, *problem, next.trial.engine, observer);
    if (result.outcome == Outcome::interrupted) return SweepOutcome::interrupted;
    results.append(row_of(next, stats_of({job, *problem, result})));
    observer.note(counter + describe(next.trial, job, result));
    if (result.succeeded()) continue;
    ++failed;
    wrong = wrong || (result.outcome == Outcome::finished && result.stats.late_messages == 0);
  }
  observer.note(
      fmt::format("Added {} to {}{}.", count_of(pending.size(), "row"), path,
                  failed == 0 ? "" : fmt::format("; {} of the runs did not succeed", failed)));
  return wrong ? SweepOutcome::wrong : SweepOutcome::done;
}

}  // namespace chromesh::coordinator
