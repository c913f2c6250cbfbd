#include "chromesh/coordinator/tools/sweep/sweep.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/problems/problems.hpp"
#include "chromesh/coordinator/tools/sweep/in_parallel.hpp"
#include "chromesh/coordinator/tools/sweep/rows.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

/// Keeps what a run on another thread has to say.
class KeptLines final : public Observer {
 public:
  void note(const std::string& line) override { lines_.emplace_back(&Observer::note, line); }
  void warning(const std::string& line) override { lines_.emplace_back(&Observer::warning, line); }
  void fault(const std::string& line) override { lines_.emplace_back(&Observer::fault, line); }

  void pass_to(Observer& observer) const {
    for (const auto& [method, line] : lines_) (observer.*method)(line);
  }

 private:
  std::vector<std::pair<void (Observer::*)(const std::string&), std::string>> lines_;
};

struct EndedRun {
  SweepOutcome outcome = SweepOutcome::interrupted;
  bool succeeded = false;
  ResultRow row = {};
  std::string description = {};
  KeptLines lines = {};
};

std::string describe(const Trial& trial, const RunResult& result) {
  if (!result.succeeded()) return fmt::format("{}: {}", trial.name(), result.why_not());
  return fmt::format("{}: {} rounds in {:.2f} {}s", trial.name(), result.stats.rounds_exact,
                     result.stats.network_seconds,
                     trial.engine.mode == Mode::virtual_time ? "simulated " : "");
}

EndedRun perform(const SweepRun& next, const std::atomic<bool>* interrupt, Observer& observer) {
  const Trial& trial = *next.trial;
  Job job(*trial.graph, *trial.algorithm, trial.options);
  job.options.faults.seed += next.repeat - 1;
  job.options.interrupt = interrupt;
  const std::unique_ptr<Problem> problem = problem_for(job);
  const RunResult result = run(job, *problem, trial.engine, observer);
  if (result.outcome == Outcome::interrupted) return {};
  const bool wrong =
      !result.succeeded() && result.outcome == Outcome::finished && result.stats.late_messages == 0;
  return {wrong ? SweepOutcome::wrong : SweepOutcome::done, result.succeeded(),
          row_of(next, {job, *problem, result}), describe(trial, result)};
}

class Sweeper {
 public:
  Sweeper(const Experiment& experiment, const SweepOptions& options, Observer& observer)
      : experiment_(experiment),
        options_(options),
        observer_(observer),
        results_(options.results_path, first_result_columns),
        total_(experiment.trials.size() * experiment.repeats) {}

  SweepOutcome finish() {
    const std::vector<SweepRun> simulated = pending(true);
    const std::vector<SweepRun> timed = pending(false);
    const std::size_t added = simulated.size() + timed.size();
    const std::string path = printable(options_.results_path);
    done_ = total_ - added;
    if (done_ > 0)
      observer_.note(fmt::format("{} of {} are already done.", done_, count_of(total_, "run")));
    if (results_.keys().size() > done_) {
      observer_.warning(
          fmt::format("{}: keeping {} from other experiments, or from before a change", path,
                      count_of(results_.keys().size() - done_, "row")));
    }

    if (added > 0) results_.add_columns(result_columns(experiment_));
    if (!run_together(simulated) || !run_alone(timed)) return SweepOutcome::interrupted;
    observer_.note(
        fmt::format("Added {} to {}{}.", count_of(added, "row"), path,
                    failed_ == 0 ? "" : fmt::format("; {} of the runs did not succeed", failed_)));
    return outcome_;
  }

 private:
  // Repeats are outermost, so that drift in the machine's speed falls on every setting alike.
  std::vector<SweepRun> pending(bool in_virtual_time) const {
    std::vector<SweepRun> runs;
    for (std::uint32_t repeat = 1; repeat <= experiment_.repeats; ++repeat) {
      for (const Trial& trial : experiment_.trials) {
        if ((trial.engine.mode == Mode::virtual_time) != in_virtual_time) continue;
        const SweepRun next{&trial, repeat};
        if (!results_.keys().contains(next.key())) runs.push_back(next);
      }
    }
    return runs;
  }

  // These three return false once the sweep is interrupted.

  bool run_together(const std::vector<SweepRun>& runs) {
    const std::size_t jobs =
        options_.jobs > 0 ? options_.jobs : std::thread::hardware_concurrency();
    if (std::min(jobs, runs.size()) <= 1) return run_alone(runs);
    const auto work = [&](std::size_t index, const std::atomic<bool>& stop) {
      KeptLines lines;
      EndedRun ended = perform(runs[index], &stop, lines);
      ended.lines = std::move(lines);
      return ended;
    };
    return in_parallel(runs.size(), jobs, options_.interrupt, work,
                       [this](const EndedRun& ended) { return record(ended); });
  }

  bool run_alone(const std::vector<SweepRun>& runs) {
    for (const SweepRun& next : runs) {
      if (options_.before_run) options_.before_run(counter());
      if (!record(perform(next, options_.interrupt, observer_))) return false;
    }
    return true;
  }

  bool record(const EndedRun& ended) {
    if (ended.outcome == SweepOutcome::interrupted) return false;
    ended.lines.pass_to(observer_);
    results_.append(ended.row);
    observer_.note(counter() + ended.description);
    ++done_;
    if (!ended.succeeded) ++failed_;
    if (ended.outcome == SweepOutcome::wrong) outcome_ = ended.outcome;
    return true;
  }

  std::string counter() const { return fmt::format("[{}/{}] ", done_ + 1, total_); }

  const Experiment& experiment_;
  const SweepOptions& options_;
  Observer& observer_;
  ResultsFile results_;
  std::size_t total_;
  std::size_t done_ = 0;
  std::size_t failed_ = 0;
  SweepOutcome outcome_ = SweepOutcome::done;
};

}  // namespace

SweepOutcome sweep(const Experiment& experiment, const SweepOptions& options, Observer& observer) {
  return Sweeper(experiment, options, observer).finish();
}

}  // namespace chromesh::coordinator
