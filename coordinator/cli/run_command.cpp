#include <fmt/format.h>

#include "chromesh/coordinator/cli/failure_file.hpp"
#include "chromesh/coordinator/cli/progress.hpp"
#include "chromesh/coordinator/cli/run_inputs.hpp"
#include "chromesh/coordinator/cli/run_outputs.hpp"
#include "chromesh/protocol/journal.hpp"
#include "chromesh/support/process.hpp"

namespace chromesh::cli {
namespace {

using coordinator::Outcome;

struct Verdict {
  ExitStatus status = ExitStatus::done;
  std::string error = {};
};

Verdict judge(const coordinator::RunResult& result, const coordinator::RunOptions& options) {
  if (result.succeeded()) return {};
  if (result.outcome == Outcome::model_violated) {
    return {ExitStatus::model_violated, "the model was violated: " + result.reason};
  }
  const bool finished = result.outcome == Outcome::finished;
  const std::string& cause = finished ? result.flaw : result.reason;
  const bool users_limit = result.outcome == Outcome::round_limit && !options.max_rounds.empty();
  if (result.stats.late_messages > 0 && result.outcome != Outcome::stalled && !users_limit) {
    return {ExitStatus::check_failed, "the result did not survive the late messages: " + cause};
  }
  if (finished) return {ExitStatus::check_failed, "the coloring failed its check: " + cause};
  return {ExitStatus::unfinished, cause};
}

std::string how_to_resume(Outcome outcome, const coordinator::RunOptions& options) {
  if (options.state_dir.empty() || !resumable(outcome)) return {};
  return outcome == Outcome::round_limit
             ? "The same command with --resume and a higher --max-rounds continues the run.\n"
             : "The same command with --resume continues the run.\n";
}

/// `run` and `coordinate`, which differ only in who starts the daemons.
struct Run {
  explicit Run(const Program& program) : inputs(program) {}

  void add_last_options(std::vector<Option>& options) {
    outputs.add_options(options);
    inputs.add_fault_options(options);
    options.push_back({"--quiet", "", "Print only warnings and errors",
                       [this](const std::string&) { quiet = true; }});
  }

  ExitStatus execute() {
    if (const std::optional<ExitStatus> earlier = failure.open()) return *earlier;
    try {
      return perform();
    } catch (const wire::DamagedJournal& damage) {
      return fail({ExitStatus::unfinished, damage.what()});
    }
  }

  ExitStatus fail(const Verdict& verdict) {
    failure.record(verdict.status, verdict.error);
    tell("error: " + verdict.error + '\n');
    return verdict.status;
  }

  ExitStatus perform() {
    coordinator::RunOptions& options = inputs.options();
    coordinator::Observers observers;
    outputs.open(inputs.paths(), options.state_dir, observers);
    const topology::Graph graph = inputs.load();
    Progress progress(quiet);
    observers.add(progress);

    options.record_messages = outputs.needs_messages();
    options.interrupt = &catch_stop_signals();
    const coordinator::RunResult result =
        coordinator::run(graph, inputs.algorithm(), options, &observers);
    progress.erase();
    if (result.outcome == Outcome::interrupted) {
      tell("error: interrupted; no output was written\n" + how_to_resume(result.outcome, options));
      return ExitStatus::unfinished;
    }

    coordinator::RunReport report{inputs.algorithm().name, options, result, {}};
    const Verdict verdict = judge(result, options);
    const RunOutputs::Written written = outputs.write(graph, inputs.algorithm(), report);
    if (!quiet && result.began && result.outcome != Outcome::model_violated) tell(summary(report));
    if (verdict.status == ExitStatus::done) return verdict.status;
    fail(verdict);
    if (written == RunOutputs::Written::coloring) {
      tell(fmt::format("The proper partial coloring went to {}; --initial continues it.\n",
                       outputs.destination()));
    } else if (written == RunOutputs::Written::earlier_kept) {
      tell("The run colored no edge, so the earlier output was left as it was.\n");
    }
    if (result.began) tell(how_to_resume(result.outcome, options));
    return verdict.status;
  }

  RunInputs inputs;
  RunOutputs outputs;
  FailureFile failure;
  bool quiet = false;
};

}  // namespace

Command run_command(const Program& program) {
  const auto state = std::make_shared<Run>(program);
  Command command{.name = "run",
                  .summary = "Color a graph on this machine, each vertex on its own socket",
                  .details = state->inputs.describe_algorithms(),
                  .examples = {"chromesh run campus.yaml --out coloring.csv",
                               "chromesh run backbone.graphml --mode process --stats stats.json",
                               "chromesh run today.csv --initial yesterday.csv --out coloring.csv",
                               "chromesh run campus.yaml --faults lossy.yaml --timings rounds.csv"},
                  .options = {},
                  .run = [state] { return state->execute(); }};
  state->inputs.add_problem_options(command.options);
  state->inputs.add_local_options(command.options);
  state->add_last_options(command.options);
  return command;
}

Command coordinate_command(const Program& program) {
  const auto state = std::make_shared<Run>(program);
  Command command{
      .name = "coordinate",
      .summary = "Color a graph with daemons that run on other hosts",
      .details =
          "Start chromesh-node once for each daemon, before or after this command, with the same "
          "token. Make one with `openssl rand -hex 32 > token`. Daemons need TCP to the "
          "coordinator, and UDP to each other.\n\n" +
          state->inputs.describe_algorithms(),
      .examples =
          {"chromesh coordinate campus.yaml --listen [::]:7000 --daemons 4 --token-file token",
           "chromesh-node --coordinator head:7000 --token-file token"},
      .options = {},
      .run = [state] { return state->execute(); }};
  state->inputs.add_problem_options(command.options);
  state->inputs.add_remote_options(command.options);
  command.options.push_back(state->failure.option());
  state->add_last_options(command.options);
  return command;
}

}  // namespace chromesh::cli
