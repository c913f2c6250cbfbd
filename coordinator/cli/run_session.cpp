#include "chromesh/coordinator/cli/run_session.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/cli/progress.hpp"
#include "chromesh/coordinator/cli/terminal.hpp"
#include "chromesh/coordinator/engines/run.hpp"
#include "chromesh/coordinator/problems/problems.hpp"
#include "chromesh/protocol/journal.hpp"
#include "chromesh/support/process.hpp"

namespace chromesh::cli {
namespace {

/// For a run that did not succeed.
std::pair<ExitStatus, std::string> judge(const FinishedRun& run) {
  const RunResult& result = run.result;
  const std::string& cause = result.why_not();
  if (result.outcome == Outcome::model_violated) {
    return {ExitStatus::model_violated, "the model was violated: " + cause};
  }
  const bool users_limit =
      result.outcome == Outcome::round_limit && !run.job.options.max_rounds.empty();
  if (result.stats.late_messages > 0 && result.outcome != Outcome::stalled && !users_limit) {
    return {ExitStatus::check_failed, "the result did not survive the late messages: " + cause};
  }
  if (result.outcome != Outcome::finished) return {ExitStatus::unfinished, cause};
  return {ExitStatus::check_failed,
          fmt::format("{} failed its check: {}", run.problem.checked_name(), cause)};
}

std::string how_to_resume(Outcome outcome, const EngineOptions& options) {
  if (options.state_dir.empty() || !resumable(outcome)) return {};
  return outcome == Outcome::round_limit
             ? "The same command with --resume and a higher --max-rounds continues the run.\n"
             : "The same command with --resume continues the run.\n";
}

}  // namespace

std::vector<Option> RunSession::options(const std::vector<Option>& own) {
  return joined({inputs.file_options(),
                 inputs.job_options(),
                 own,
                 outputs_.options(),
                 {inputs.faults_option()},
                 inputs.recovery_options(),
                 inputs.limit_options("30"),
                 {flag_option("--quiet", "Print only warnings and errors", quiet_)}});
}

ExitStatus RunSession::execute() {
  if (const std::optional<ExitStatus> earlier = failure.open()) return *earlier;
  try {
    return perform();
  } catch (const wire::DamagedJournal& damage) {
    return fail(ExitStatus::unfinished, damage.what());
  }
}

ExitStatus RunSession::fail(ExitStatus status, const std::string& cause) {
  failure.record(status, cause);
  tell("error: " + cause + '\n');
  return status;
}

ExitStatus RunSession::perform() {
  outputs_.open(inputs);
  Progress progress(quiet_);
  Job job = inputs.load(progress);
  const std::unique_ptr<Problem> problem = problem_for(job);
  Observers observers{&progress};
  outputs_.watch(job, *problem, observers);
  job.options.interrupt = &catch_stop_signals();

  const RunResult result = run(job, *problem, inputs.engine(), observers);
  progress.erase();
  const std::string resuming = how_to_resume(result.outcome, inputs.engine());
  if (result.outcome == Outcome::interrupted) {
    tell("error: interrupted; no output was written\n" + resuming);
    return ExitStatus::unfinished;
  }

  const FinishedRun finished{job, *problem, result};
  const std::string advice = outputs_.write(finished, inputs.graph_path());
  if (!quiet_ && result.began && result.outcome != Outcome::model_violated) tell(summary(finished));
  if (result.succeeded()) return ExitStatus::done;
  const auto [status, cause] = judge(finished);
  fail(status, cause);
  if (result.began) tell(advice + resuming);
  return status;
}

}  // namespace chromesh::cli
