#include "chromesh/coordinator/tools/audit/audit.hpp"

#include <nlohmann/json.hpp>

#include "chromesh/coordinator/cli/commands.hpp"
#include "chromesh/coordinator/cli/file_names.hpp"
#include "chromesh/coordinator/cli/progress.hpp"
#include "chromesh/coordinator/cli/run_inputs.hpp"
#include "chromesh/coordinator/cli/terminal.hpp"
#include "chromesh/coordinator/problems/problems.hpp"
#include "chromesh/coordinator/tools/audit/audit_text.hpp"
#include "chromesh/coordinator/tools/report/run_page.hpp"
#include "chromesh/topology/atomic_file.hpp"

namespace chromesh::cli {
namespace {

/// Up to here the simulator is compared with a process for each vertex, which shares nothing.
constexpr std::uint32_t most_processes = 256;

class AuditCommand {
 public:
  explicit AuditCommand(const Executable& executable) : inputs_(executable) {}

  std::vector<Option> options() {
    Option mode = parsed_option("--mode", "MODE",
                                "The sockets to compare the simulator with; the default is "
                                "process, and pooled above 256 vertices",
                                mode_, local_mode);
    mode.choices = {"thread", "process", "pooled"};
    return joined(
        {inputs_.file_options(),
         inputs_.job_options(),
         {mode,
          parsed_option("--sample", "N", "The most vertices to replay alone; the default is 256",
                        audit_.sample, between(1, 1'000'000'000)),
          parsed_option("--seed", "N", "Picks the samples and the rewirings; the default is 1",
                        audit_.seed, whole_number),
          flag_option("--json", "Print the verdicts as JSON", json_),
          path_option("--report", "Write the run and the verdicts as one HTML page", page_path_),
          flag_option("--quiet", "Print no progress", quiet_)}});
  }

  ExitStatus execute() {
    for (const auto& [option, path] : inputs_.paths())
      refuse_overwriting("--report", page_path_, option, path);
    if (page_path_ == "-") throw InputError("--report: standard output has the verdicts");
    check_report_name(page_path_);
    std::optional<topology::AtomicFile> page_file;
    if (!page_path_.empty()) page_file.emplace(page_path_);

    Progress progress(quiet_);
    Job job = inputs_.load(progress);
    const std::unique_ptr<Problem> problem = problem_for(job);
    audit_.sockets = inputs_.engine();
    audit_.sockets.mode =
        mode_.value_or(job.network.vertices() <= most_processes ? Mode::process : Mode::pooled);
    Observers observers{&progress};
    std::optional<RunPage> page;
    if (page_file) observers.add(page.emplace(*problem));

    const AuditReport report = audit(job, *problem, audit_, observers);
    progress.erase();
    if (report.findings.empty()) {
      tell("error: there is no run to audit: " + report.baseline.reason + '\n');
      return ExitStatus::unfinished;
    }
    const Json json = audit_json(job.entry.name, report);
    print_result(json_ ? json_text(json, 2) + '\n' : audit_text(job.entry.name, report));
    if (page) {
      page->write(page_file->stream(), {job, *problem, report.baseline}, inputs_.graph_path(),
                  &json);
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

Command audit_command(const Executable& executable) {
  const auto state = std::make_shared<AuditCommand>(executable);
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
