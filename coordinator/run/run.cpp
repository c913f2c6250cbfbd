#include "chromesh/coordinator/run/run.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/launch/socket_run.hpp"
#include "chromesh/coordinator/run/forecast.hpp"
#include "chromesh/coordinator/run/simulator.hpp"
#include "chromesh/support/stopwatch.hpp"
#include "chromesh/support/values.hpp"

namespace chromesh::coordinator {

namespace {

/// A program that has missed a message may wait or retry for ever. One that has missed none does
/// just what it does in the simulator, and so never meets this limit.
std::uint64_t active_round_limit(const topology::Graph& graph, const AlgorithmEntry& entry,
                                 RunOptions options) {
  options.faults = {};
  options.record_messages = false;
  Observer nobody;
  return 4 * simulate(Job(graph, entry, options, nobody)).stats.active_rounds + 100;
}

}  // namespace

std::vector<std::string> local_modes() { return {mode_names.begin(), mode_names.end() - 1}; }

Mode local_mode(std::string_view name) {
  return static_cast<Mode>(choose(name, local_modes(), "mode"));
}

void check_mode(const RunOptions& options) {
  using Kind = FaultEvent::Kind;
  const auto refuse_if = [&](bool asked, std::string_view what, std::string_view instead) {
    if (!asked) return;
    throw InputError(
        fmt::format("mode {} cannot {}; use {}", name_of(options.mode), what, instead));
  };
  const FaultPlan& faults = options.faults;
  if (options.mode == Mode::sim || options.mode == Mode::thread) {
    refuse_if(faults.has(Kind::crash), "crash a vertex, which has no process of its own",
              "--mode process or pooled");
  }
  if (options.mode == Mode::sim) {
    constexpr std::string_view sockets = "--mode thread, process or pooled";
    refuse_if(!faults.links.empty() || faults.has(Kind::partition),
              "disturb links, as it sends no datagrams", sockets);
    refuse_if(faults.has(Kind::pause), "pause a vertex, as it has no clock", sockets);
    refuse_if(options.round_deadline.count() > 0, "keep a --round-deadline, as it has no clock",
              sockets);
    refuse_if(!options.state_dir.empty(), "use a --state-dir, as it has no daemons", sockets);
  }
  refuse_if(options.daemons > 0 && options.mode != Mode::pooled && options.mode != Mode::remote,
            "take a number of --daemons", "--mode pooled");
  refuse_if(options.threads > 0 && options.mode != Mode::sim, "take a number of --threads",
            "--mode sim");
  if (options.resume && options.state_dir.empty()) {
    throw InputError("--resume needs the --state-dir of the run to continue");
  }
}

RunResult run(const topology::Graph& graph, const AlgorithmEntry& entry, const RunOptions& options,
              Observer* observer) {
  check_mode(options);
  const Stopwatch watch;
  Observer nobody;
  RunOptions bounded = options;
  const Job job(graph, entry, bounded, observer != nullptr ? *observer : nobody);
  if (const auto warning = long_run_warning(job)) job.observer.warning(*warning);
  const double preparation_seconds = watch.seconds();
  if (options.round_deadline.count() > 0 && options.max_rounds.empty() &&
      options.max_active_rounds == 0) {
    bounded.max_active_rounds = active_round_limit(graph, entry, options);
  }
  job.observer.prepare(job);
  job.observer.begin(job.network, *job.algorithm);
  RunResult result = options.mode == Mode::sim ? simulate(job) : run_on_sockets(job);
  result.stats.setup_seconds += preparation_seconds;
  result.stats.last_scheduled_round = job.algorithm->last_scheduled_round();
  return result;
}

}  // namespace chromesh::coordinator
