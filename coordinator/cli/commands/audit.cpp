#include "chromesh/coordinator/tools/audit/audit.hpp"

#include <nlohmann/json.hpp>
#include <set>

#include "chromesh/coordinator/cli/commands.hpp"
#include "chromesh/coordinator/cli/file_names.hpp"
#include "chromesh/coordinator/cli/progress.hpp"
#include "chromesh/coordinator/cli/run_inputs.hpp"
#include "chromesh/coordinator/cli/terminal.hpp"
#include "chromesh/coordinator/problems/problems.hpp"
#include "chromesh/coordinator/tools/audit/audit_text.hpp"
#include "chromesh/coordinator/tools/audit/trace_audit.hpp"
#include "chromesh/coordinator/tools/report/run_page.hpp"
#include "chromesh/node/program/external/external_program.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/atomic_file.hpp"

namespace chromesh::cli {
namespace {

/// Up to here the simulator is compared with a process for each vertex, which shares nothing.
constexpr std::uint32_t most_processes = 256;

class AuditCommand {
 public:
  explicit AuditCommand(const Executable& executable)
      : executable_(executable), inputs_(executable) {}

  std::vector<Option> options() {
    Option mode = parsed_option("--mode", "MODE",
                                "The sockets to compare the simulator with; the default is "
                                "process, and pooled above 256 vertices",
                                mode_, local_mode);
    mode.choices = {"thread", "process", "pooled"};
    return joined(
        {inputs_.file_options(),
         noted_job_options(),
         {path_option("--trace",
                      "Check the run that wrote this trace, with its algorithm and options",
                      trace_path_),
          mode,
          parsed_option("--sample", "N", "The most vertices to replay alone; the default is all",
                        audit_.sample, between(1, 1'000'000'000)),
          parsed_option("--seed", "N", "Picks the samples and the rewirings; the default is 1",
                        audit_.seed, whole_number),
          flag_option("--json", "Print the verdicts as JSON", json_),
          path_option("--report", "Write the run and the verdicts as one HTML page", page_path_),
          flag_option("--quiet", "Print no progress", quiet_)}});
  }

  ExitStatus execute() { return trace_path_.empty() ? audit_algorithm() : audit_traced_run(); }

 private:
  /// The job's options, which also note that they were given.
  std::vector<Option> noted_job_options() {
    std::vector<Option> options = inputs_.job_options();
    for (Option& option : options) {
      option.set = [this, name = option.name, set = option.set](const std::string& text) {
        given_.insert(name.starts_with("--set") ? text.substr(0, text.find('=')) : name.substr(2));
        set(text);
      };
    }
    return options;
  }

  /// Sets the options that the command line has left open as the traced run had them.
  void adopt_options(const TraceReader& trace) {
    const wire::TraceHeader& header = trace.header();
    const AlgorithmEntry* entry = executable_.find(header.algorithm);
    if (entry == nullptr && header.algorithm == external_algorithm_name) {
      if (!given_.contains("program"))
        trace.fail("the run is of a --program, which must be given again");
    } else if (entry == nullptr) {
      trace.fail("the run is of algorithm " + quote(header.algorithm) +
                 ", which this program does not have");
    }
    const std::vector<Option> options = inputs_.job_options();
    const auto adopt = [&](const std::string& name, const std::string& flag,
                           const std::string& text) {
      const auto option = std::ranges::find(options, flag, &Option::name);
      if (option == options.end()) trace.fail("the run had " + flag + ", which this release lacks");
      try {
        if (!given_.contains(name)) option->set(text);
      } catch (const InputError& error) {
        trace.fail(flag + ": " + error.what());
      }
    };
    if (entry != nullptr) adopt("algorithm", "--algorithm", header.algorithm);
    adopt("bandwidth", "--bandwidth", std::to_string(header.cap_bits));
    for (const auto& [name, value] : header.options) {
      const auto named =
          std::ranges::find(trace.vertices(), value,
                            [](const wire::TracedVertex& vertex) { return raw(vertex.start.id); });
      const bool is_vertex = entry != nullptr &&
                             std::ranges::count(entry->vertex_options, name) > 0 &&
                             named != trace.vertices().end();
      adopt(name, "--set", name + '=' + (is_vertex ? named->name : std::to_string(value)));
    }
    for (const auto& [name, value] : header.settings)
      adopt(name, "--" + name, std::to_string(value));
  }

  ExitStatus audit_traced_run() {
    if (mode_ || !page_path_.empty()) {
      throw InputError(std::string(mode_ ? "--mode" : "--report") +
                       " is for a new run, and --trace checks one that is over");
    }
    for (const auto& [option, path] : inputs_.paths()) {
      if (path == "-" && trace_path_ == "-")
        throw InputError("only one input can come from standard input");
    }
    TraceReader trace(trace_path_);
    adopt_options(trace);
    Progress progress(quiet_);
    const Job job = inputs_.load(progress);
    const AuditReport report = audit_trace(trace, job, audit_, progress);
    progress.erase();
    return announce(job, report);
  }

  ExitStatus announce(const Job& job, const AuditReport& report) const {
    const std::string& name = job.entry.name;
    print_result(json_ ? json_text(audit_json(name, report), 2) + '\n' : audit_text(name, report));
    return report.passed() ? ExitStatus::done : ExitStatus::check_failed;
  }

  ExitStatus audit_algorithm() {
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
    const ExitStatus status = announce(job, report);
    if (page) {
      const Json json = audit_json(job.entry.name, report);
      page->write(page_file->stream(), {job, *problem, report.baseline}, inputs_.graph_path(),
                  &json);
      page_file->commit();
    }
    return status;
  }

  const Executable& executable_;
  RunInputs inputs_;
  std::set<std::string> given_;
  std::string trace_path_;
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
          "  agreement             sockets give the simulator's transcript\n"
          "  assumptions           it needs no dense IDs, sorted ports or exact bounds (only "
          "warns)",
      .examples = {"chromesh audit campus.yaml", "chromesh audit campus.yaml --trace testbed.trace",
                   "chromesh audit backbone.graphml --algorithm paper --json --report audit.html"},
      .options = state->options(),
      .run = [state] { return state->execute(); }};
}

}  // namespace chromesh::cli
