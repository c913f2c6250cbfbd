#include "chromesh/coordinator/engines/run.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/engines/forecast.hpp"
#include "chromesh/coordinator/engines/lockstep/simulator.hpp"
#include "chromesh/coordinator/engines/sockets/socket_run.hpp"
#include "chromesh/coordinator/engines/virtual/virtual_run.hpp"

namespace chromesh::coordinator {

namespace {

/// A program that has missed a message may wait or retry for ever. One that has missed none does
/// just what it does in the simulator, and so never meets this limit.
std::uint64_t active_round_limit(Job& job) {
  std::vector<FaultEvent> events = std::exchange(job.options.faults.events, {});
  Observer nobody;
  const std::uint64_t clean_rounds = simulate(job, {}, nobody).stats.active_rounds;
  job.options.faults.events = std::move(events);
  return 4 * clean_rounds + 100;
}

}  // namespace

void check_mode(const EngineOptions& engine, const JobOptions& job) {
  using Kind = FaultEvent::Kind;
  const auto refuse_if = [&](bool asked, std::string_view what, std::string_view instead) {
    if (!asked) return;
    throw InputError(fmt::format("mode {} cannot {}; use {}", name_of(engine.mode), what, instead));
  };
  const FaultPlan& faults = job.faults;
  if (engine.mode == Mode::sim || engine.mode == Mode::thread) {
    refuse_if(faults.has(Kind::crash), "crash a vertex, which has no process of its own",
              "--mode process, pooled or virtual");
  }
  constexpr std::string_view sockets = "--mode thread, process or pooled";
  if (engine.mode == Mode::sim) {
    constexpr std::string_view clocked = "--mode thread, process, pooled or virtual";
    refuse_if(!faults.links.empty() || faults.has(Kind::partition),
              "disturb links, as it sends no datagrams", clocked);
    refuse_if(faults.control.has_value(), "delay the control path, as it has none", clocked);
    refuse_if(!faults.vertices.empty(), "slow a vertex down, as it has no clock", clocked);
    refuse_if(faults.has(Kind::pause), "pause a vertex, as it has no clock", clocked);
    refuse_if(job.round_deadline.count() > 0, "keep a --round-deadline, as it has no clock",
              clocked);
    refuse_if(!engine.state_dir.empty(), "use a --state-dir, as it has no daemons", sockets);
  }
  refuse_if(engine.mode == Mode::virtual_time && !engine.state_dir.empty(),
            "use a --state-dir, as its disks are simulated", sockets);
  refuse_if(engine.daemons > 0 && (engine.mode == Mode::sim || engine.mode == Mode::thread ||
                                   engine.mode == Mode::process),
            "take a number of --daemons", "--mode pooled");
  refuse_if(engine.threads > 0 && engine.mode != Mode::sim, "take a number of --threads",
            "--mode sim");
  if (engine.resume && engine.state_dir.empty()) {
    throw InputError("--resume needs the --state-dir of the run to continue");
  }
}

RunResult run(Job& job, Problem& problem, const EngineOptions& engine, Observer& observer) {
  JobOptions& options = job.options;
  check_mode(engine, options);
  if (const auto warning = long_run_warning(job, engine.mode)) observer.warning(*warning);
  const double preparation_seconds = job.age.seconds();
  if (options.round_deadline.count() > 0 && options.max_rounds.empty() &&
      options.max_active_rounds == 0) {
    options.max_active_rounds = active_round_limit(job);
  }
  Observers observers{&problem, &observer};
  observers.begin(job);
  const auto run_engine = engine.mode == Mode::sim            ? simulate
                          : engine.mode == Mode::virtual_time ? run_in_virtual_time
                                                              : run_on_sockets;
  RunResult result = run_engine(job, engine, observers);
  result.stats.mode = name_of(engine.mode);
  result.stats.setup_seconds += preparation_seconds;
  result.flaw = problem.check(result);
  return result;
}

}  // namespace chromesh::coordinator
