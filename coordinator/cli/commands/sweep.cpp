#include "chromesh/coordinator/tools/sweep/sweep.hpp"

#include <filesystem>
#include <fstream>
#include <sstream>

#include "chromesh/coordinator/cli/commands.hpp"
#include "chromesh/coordinator/cli/file_names.hpp"
#include "chromesh/coordinator/cli/progress.hpp"
#include "chromesh/coordinator/cli/terminal.hpp"
#include "chromesh/coordinator/tools/report/page.hpp"
#include "chromesh/support/process.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/atomic_file.hpp"

namespace chromesh::cli {
namespace {

class SweepCommand {
 public:
  explicit SweepCommand(const Executable& executable) : executable_(executable) {}

  std::vector<Option> options() {
    return {
        path_option("EXPERIMENT", "The YAML file that lists what to run", experiment_path_),
        required(path_option("--out",
                             "The CSV file of results; runs that it already has are not repeated",
                             out_path_)),
        path_option("--report", "Plot all rows of the results on one HTML page", page_path_),
        parsed_option("--jobs", "K",
                      "How many runs in mode virtual go on at once; the default is one per core",
                      jobs_, between(1, 1024)),
        flag_option("--quiet", "Print only warnings and errors", quiet_)};
  }

  ExitStatus execute() {
    Progress progress(quiet_);
    const Experiment experiment = read_experiment(experiment_path_, executable_, progress);
    for (const std::string& input : experiment.inputs) {
      refuse_overwriting("--out", out_path_, "an input", input);
      refuse_overwriting("--report", page_path_, "an input", input);
    }
    refuse_overwriting("--report", page_path_, "the results", out_path_);
    check_report_name(page_path_);
    check_output_name("--out", out_path_, "CSV", {"csv"});
    std::optional<topology::AtomicFile> page;
    if (!page_path_.empty()) page.emplace(page_path_);

    const auto show = [&](const std::string& counter) { progress.set_prefix(counter); };
    const SweepOutcome outcome =
        sweep(experiment, {out_path_, &catch_stop_signals(), show, jobs_}, progress);
    progress.erase();
    if (outcome == SweepOutcome::interrupted) {
      tell("error: interrupted; the same command continues the sweep\n");
      return ExitStatus::unfinished;
    }
    if (page) {
      std::ostringstream csv;
      csv << std::ifstream(out_path_).rdbuf();
      const std::string title = std::filesystem::path(experiment_path_).filename();
      write_sweep_page(page->stream(), printable(title), csv.str());
      page->commit();
    }
    return outcome == SweepOutcome::wrong ? ExitStatus::check_failed : ExitStatus::done;
  }

 private:
  const Executable& executable_;
  std::string experiment_path_;
  std::string out_path_;
  std::string page_path_;
  std::uint32_t jobs_ = 0;
  bool quiet_ = false;
};

}  // namespace

Command sweep_command(const Executable& executable) {
  const auto state = std::make_shared<SweepCommand>(executable);
  return {.name = "sweep",
          .summary = "Run every combination of an experiment's settings into one CSV file",
          .details =
              "An experiment lists graphs and, if you like, the other settings:\n"
              "  graphs: [campus.yaml, {file: net.gml, names: label}, {generate: regular 200 3}]\n"
              "  algorithms: [branching, {name: heartbeat, rounds: 50}]\n"
              "  colors: [default, 16]\n"
              "  modes: [virtual, thread]\n"
              "  daemons: [default, 4]\n"
              "  bandwidths: [default, 16]\n"
              "  faults: [none, lossy.yaml, {name: slow, links: [{delay_ms: [2, 10, 50]}]}]\n"
              "  id_seeds: [1..10]\n"
              "  repeats: 3\n\n"
              "Any number in a fault plan may be a list of numbers to try.\n"
              "A run that cannot finish is a result like any other, and gets its row.",
          .examples = {"chromesh sweep loss.yaml --out loss.csv --report loss.html"},
          .options = state->options(),
          .run = [state] { return state->execute(); }};
}

}  // namespace chromesh::cli
