#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "chromesh/coordinator/cli/files/terminal.hpp"
#include "chromesh/coordinator/cli/progress.hpp"
#include "chromesh/coordinator/cli/run_file_names.hpp"
#include "chromesh/coordinator/pages/page.hpp"
#include "chromesh/coordinator/reports/chain_watcher.hpp"
#include "chromesh/coordinator/reports/csv.hpp"
#include "chromesh/coordinator/reports/run_report.hpp"
#include "chromesh/coordinator/run/observers.hpp"
#include "chromesh/coordinator/sweep/experiment.hpp"
#include "chromesh/coordinator/sweep/results_file.hpp"
#include "chromesh/support/process.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/atomic_file.hpp"

namespace chromesh::cli {
namespace {

using namespace coordinator;

struct PendingRun {
  const Trial* trial;
  /// From 1.
  std::uint32_t repeat;
  std::string key;
};

std::vector<Field> row_of(const PendingRun& run, const RunReport& report) {
  const Trial& trial = *run.trial;
  std::vector<Field> fields{
      {"run", run.key},
      {"graph", trial.graph_name, true},
      {"options", trial.options_name, true},
      {"faults", trial.faults_name, true},
      {"repeat", std::to_string(run.repeat)},
      {"longest_chain", report.chains ? std::to_string(report.chains->longest_chain) : ""}};
  const std::vector<Field> figures = flat_fields(report);
  fields.insert(fields.end() - 1, figures.begin(), figures.end());
  return fields;
}

std::string header() {
  const Trial trial;
  std::string line;
  for (const Field& field : row_of({&trial, 0, {}}, {{}, trial.options, {}, {}})) {
    line += fmt::format("{}{}", line.empty() ? "" : ",", field.name);
  }
  return line;
}

std::string line_of(const std::vector<Field>& fields) {
  std::string line;
  for (const Field& field : fields) {
    if (!line.empty()) line += ',';
    if (field.is_text) line += csv_cell(printable(field.value));
    if (!field.is_text && field.value != "null") line += field.value;
  }
  return line;
}

class Sweep {
 public:
  explicit Sweep(const Program& program) : program_(program) {}

  std::vector<Option> options() {
    Option out = path_option(
        "--out", "The CSV file of results; runs that it already has are not repeated", out_path_);
    out.required = true;
    return {path_option("EXPERIMENT", "The YAML file that lists what to run", experiment_path_),
            out,
            path_option("--report", "Plot all rows of the results on one HTML page", page_path_),
            {"--quiet", "", "Print only warnings and errors",
             [this](const std::string&) { quiet_ = true; }}};
  }

  ExitStatus execute() {
    const Experiment experiment = read_experiment(experiment_path_, program_);
    for (const std::string& input : experiment.inputs) {
      cli::refuse_overwriting("--out", out_path_, "an input", input);
      cli::refuse_overwriting("--report", page_path_, "an input", input);
    }
    cli::refuse_overwriting("--report", page_path_, "the results", out_path_);
    check_report_name(page_path_);
    check_output_name("--out", out_path_, "CSV", {"csv"});
    std::optional<topology::AtomicFile> page;
    if (!page_path_.empty()) page.emplace(page_path_);
    ResultsFile results(out_path_, header());
    const std::vector<PendingRun> pending = pending_runs(experiment, results);
    const std::size_t total = experiment.trials.size() * experiment.repeats;
    std::size_t done = total - pending.size();
    if (done > 0) say(fmt::format("{} of {} are already done.", done, count_of(total, "run")));
    if (results.keys().size() > done) {
      print_warning(fmt::format("{}: keeping {} from other experiments, or from before a change",
                                printable(out_path_),
                                count_of(results.keys().size() - done, "row")));
    }

    interrupt_ = &catch_stop_signals();
    for (const PendingRun& run : pending) {
      if (!perform(run, fmt::format("[{}/{}] ", ++done, total), results)) {
        tell("error: interrupted; the same command continues the sweep\n");
        return ExitStatus::unfinished;
      }
    }
    say(fmt::format("Added {} to {}{}.", count_of(pending.size(), "row"), printable(out_path_),
                    failed_ == 0 ? "" : fmt::format("; {} of the runs did not succeed", failed_)));
    if (page) {
      std::ostringstream csv;
      csv << std::ifstream(out_path_).rdbuf();
      write_sweep_page(page->stream(),
                       printable(std::filesystem::path(experiment_path_).filename().string()),
                       csv.str());
      page->commit();
    }
    return wrong_ ? ExitStatus::check_failed : ExitStatus::done;
  }

 private:
  // Repeats are outermost, so that drift in the machine's speed falls on every setting alike.
  static std::vector<PendingRun> pending_runs(const Experiment& experiment,
                                              const ResultsFile& results) {
    std::vector<PendingRun> pending;
    for (std::uint32_t repeat = 1; repeat <= experiment.repeats; ++repeat) {
      for (const Trial& trial : experiment.trials) {
        std::string key = fmt::format("r{:016x}-{}", trial.fingerprint, repeat);
        if (!results.keys().contains(key)) pending.push_back({&trial, repeat, std::move(key)});
      }
    }
    return pending;
  }

  /// False if it was interrupted.
  bool perform(const PendingRun& pending, const std::string& counter, ResultsFile& results) {
    const Trial& trial = *pending.trial;
    RunOptions options = trial.options;
    options.faults.seed += pending.repeat - 1;
    options.interrupt = interrupt_;
    Progress progress(quiet_, counter);
    ChainWatcher chains(nullptr);
    Observers observers;
    observers.add(progress);
    observers.add(chains);

    const RunResult result = run(*trial.graph, *trial.algorithm, options, &observers);
    progress.erase();
    if (result.outcome == Outcome::interrupted) return false;
    results.append(
        line_of(row_of(pending, {trial.algorithm->name, options, result, chains.finish()})));

    const bool finished = result.outcome == Outcome::finished;
    if (!result.succeeded()) ++failed_;
    if (finished && !result.flaw.empty() && result.stats.late_messages == 0) wrong_ = true;
    say(fmt::format("{}{}, {}, {}, {} bits, faults {}: {}", counter, printable(trial.graph_name),
                    trial.algorithm->name, name_of(options.mode), result.stats.bandwidth_bits,
                    printable(trial.faults_name),
                    result.succeeded()
                        ? fmt::format("{} rounds in {:.2f} s", result.stats.rounds_exact,
                                      result.stats.run_seconds)
                        : (finished ? result.flaw : result.reason)));
    return true;
  }

  void say(const std::string& line) const {
    if (!quiet_) tell(line + '\n');
  }

  const Program& program_;
  std::string experiment_path_;
  std::string out_path_;
  std::string page_path_;
  bool quiet_ = false;
  const std::atomic<bool>* interrupt_ = nullptr;
  std::size_t failed_ = 0;
  /// Whether a run that lost no message ended in a wrong coloring.
  bool wrong_ = false;
};

}  // namespace

Command sweep_command(const Program& program) {
  const auto state = std::make_shared<Sweep>(program);
  return {.name = "sweep",
          .summary = "Run every combination of an experiment's settings into one CSV file",
          .details =
              "An experiment lists graphs and, if you like, the other settings:\n"
              "  graphs: [campus.yaml, {generate: regular 200 3, seed: 1}]\n"
              "  algorithms: [branching, {name: heartbeat, rounds: 50}]\n"
              "  modes: [thread, process]\n"
              "  bandwidths: [default, 16]\n"
              "  faults: [none, lossy.yaml, {name: slow, links: [{delay_ms: 2}]}]\n"
              "  repeats: 3\n\n"
              "A run that cannot finish is a result like any other, and gets its row.",
          .examples = {"chromesh sweep loss.yaml --out loss.csv"},
          .options = state->options(),
          .run = [state] { return state->execute(); }};
}

}  // namespace chromesh::cli
