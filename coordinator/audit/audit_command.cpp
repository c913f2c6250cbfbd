#include "chromesh/coordinator/audit/audit_text.hpp"
#include "chromesh/coordinator/cli/files/terminal.hpp"
#include "chromesh/coordinator/cli/progress.hpp"
#include "chromesh/coordinator/cli/run_file_names.hpp"
#include "chromesh/coordinator/cli/run_inputs.hpp"
#include "chromesh/coordinator/pages/run_page.hpp"
#include "chromesh/coordinator/run/observers.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"
#include "chromesh/topology/atomic_file.hpp"

namespace chromesh::cli {
namespace {

using namespace coordinator;

/// Up to here the simulator is compared with a process for each vertex, which shares nothing.
constexpr std::uint32_t most_processes = 256;

class Audit {
 public:
  explicit Audit(const Program& program) : inputs_(program) {}

  std::vector<Option> options() {
    using Text = const std::string&;
    std::vector<Option> options;
    inputs_.add_problem_options(options);
    options.insert(
        options.end(),
        {{"--mode",
          "MODE",
          "The sockets to compare the simulator with; the default is process, and pooled above 256 "
          "vertices",
          [this](Text name) { mode_ = local_mode(name); },
          {"thread", "process", "pooled"}},
         {"--sample", "N", "The most vertices to replay alone; the default is 256",
          [this](Text text) {
            audit_.sample = static_cast<std::uint32_t>(whole_between(text, 1, 1'000'000'000));
          }},
         {"--seed", "N", "Picks the samples and the rewirings; the default is 1",
          [this](Text text) { audit_.seed = whole_number(text); }},
         {"--json", "", "Print the verdicts as JSON", [this](Text) { json_ = true; }},
         path_option("--report", "Write the run and the verdicts as one HTML page", page_path_),
         {"--quiet", "", "Print no progress", [this](Text) { quiet_ = true; }}});
    return options;
  }

  ExitStatus execute() {
    std::optional<topology::AtomicFile> page_file;
    for (const auto& [option, path] : inputs_.paths()) {
      cli::refuse_overwriting("--report", page_path_, option, path);
    }
    if (page_path_ == "-") throw InputError("--report: standard output has the verdicts");
    cli::check_report_name(page_path_);
    if (!page_path_.empty()) page_file.emplace(page_path_);
    const topology::Graph graph = inputs_.load();
    RunOptions& options = inputs_.options();
    options.mode =
        mode_.value_or(graph.vertices() <= most_processes ? Mode::process : Mode::pooled);

    Progress progress(quiet_);
    RunPage page;
    Observers observers;
    observers.add(progress);
    if (page_file) observers.add(page);
    const Job job(graph, inputs_.algorithm(), options, observers);
    const AuditReport report = audit(job, audit_);
    progress.erase();
    if (report.findings.empty()) {
      tell("error: there is no run to audit: " + report.baseline.reason + '\n');
      return ExitStatus::unfinished;
    }

    const std::string json = audit_json(job.entry.name, report);
    print_result(json_ ? json : audit_text(job.entry.name, report));
    if (page_file) {
      options.mode = Mode::sim;
      page.write(page_file->stream(), job, report.baseline, inputs_.paths().front().second, json);
      page_file->commit();
    }
    return report.passed() ? ExitStatus::done : ExitStatus::check_failed;
  }

 private:
  RunInputs inputs_;
  AuditOptions audit_;
  std::optional<Mode> mode_;
  std::string page_path_;
  bool json_ = false;
  bool quiet_ = false;
};

}  // namespace

Command audit_command(const Program& program) {
  const auto state = std::make_shared<Audit>(program);
  return {
      .name = "audit",
      .summary = "Check on real runs that an algorithm is local",
      .details =
          "The checks, of which one that fails gives exit status 1:\n"
          "  bandwidth             each message is alone on a link, within the cap\n"
          "  isolation             a vertex does the same alone in a fresh process\n"
          "  indistinguishability  nothing beyond distance r shows in the first r rounds\n"
          "  skipping              steps in idle rounds change nothing\n"
          "  agreement             sockets give the simulator's transcript",
      .examples = {"chromesh audit campus.yaml",
                   "chromesh audit backbone.graphml --algorithm paper --json --report audit.html"},
      .options = state->options(),
      .run = [state] { return state->execute(); }};
}

}  // namespace chromesh::cli
