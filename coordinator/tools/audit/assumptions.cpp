// The model promises neither dense IDs, nor sorted ports, nor exact n and Δ, though a run gives all
// four unless it is told otherwise.
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>

#include "chromesh/coordinator/engines/run.hpp"
#include "chromesh/coordinator/problems/problems.hpp"
#include "chromesh/coordinator/tools/audit/checks.hpp"
#include "chromesh/coordinator/tools/audit/descriptors.hpp"
#include "chromesh/node/program/pipelined.hpp"
#include "chromesh/support/process.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

struct Removal {
  std::string assumption;
  /// The options of `run` that remove it.
  std::string flags;
  std::function<void(JobOptions&)> apply;
};

/// A cap that was chosen for narrow IDs and a small n must not be what breaks the algorithm.
void widen_cap(JobOptions& options, std::uint32_t id_bits) {
  if (options.cap_bits > 0) options.cap_bits = std::max(options.cap_bits, 8 * id_bits);
}

std::vector<Removal> removals_for(const Job& job, std::uint64_t seed) {
  const Parameters& told = job.parameters;
  const std::uint32_t id_bits =
      std::max(job.options.id_bits, std::clamp(3 * bits_for(told.vertices), 8U, 32U));
  const std::uint32_t vertices = 2 * told.vertices + 1;
  const std::uint32_t degree = told.max_degree + 1;
  return {{"dense IDs", fmt::format("--id-bits {} --id-seed {}", id_bits, seed),
           [=](JobOptions& options) {
             options.id_bits = id_bits;
             options.id_seed = seed;
             widen_cap(options, id_bits);
           }},
          {"sorted ports", fmt::format("--port-seed {}", seed),
           [=](JobOptions& options) { options.port_seed = seed; }},
          {"the exact n", fmt::format("--assume-vertices {}", vertices),
           [=](JobOptions& options) {
             options.assumed_vertices = vertices;
             widen_cap(options, bits_for(vertices));
           }},
          {"the exact Δ", fmt::format("--assume-degree {}", degree), [=](JobOptions& options) {
             options.assumed_degree = degree;
             const auto colors = options.algorithm_options.find("colors");
             if (colors != options.algorithm_options.end()) ++colors->second;
           }}};
}

/// How the run goes wrong; empty if it does not.
std::string mishap_with(const Job& original, JobOptions options) {
  try {
    Job job(original.graph, original.entry, std::move(options));
    const std::unique_ptr<Problem> problem = problem_for(job);
    Observer nobody;
    const RunResult result = run(job, *problem, Baseline::one_thread(), nobody);
    if (result.outcome == Outcome::model_violated)
      return "the model was violated: " + result.reason;
    if (result.outcome != Outcome::finished || result.flaw.empty()) return result.reason;
    return fmt::format("{} failed its check: {}", problem->checked_name(), result.flaw);
  } catch (const InputError& refusal) {
    return fmt::format("it refused to run: {}", refusal.what());
  } catch (...) {
    return "it threw: " + current_exception_text();
  }
}

// An external program would inherit the limit on memory, and some runtimes reserve far more.
void limit_resources(const RunStats& baseline, bool is_external) {
  const auto lower = [](auto resource, rlim_t most) {
    rlimit limit{};
    getrlimit(resource, &limit);
    limit.rlim_cur = std::min(limit.rlim_cur, most);
    setrlimit(resource, &limit);
  };
  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  if (pages > 0 && !is_external)
    lower(RLIMIT_AS, 4 * pages * static_cast<rlim_t>(getpagesize()) + (rlim_t{2} << 30));
  lower(RLIMIT_CPU,
        60 + static_cast<rlim_t>(100 * (baseline.setup_seconds + baseline.run_seconds)));
  lower(RLIMIT_CORE, 0);
}

/// A program that indexes by ID may crash, or take all memory, and the audit must outlive that.
std::string mishap_in_child(const Baseline& baseline, const JobOptions& options) {
  const Descriptor answer(memfd_create("assumptions", MFD_CLOEXEC), "memfd_create");
  const pid_t child = fork_or_throw();
  if (child == 0) {
    limit_resources(baseline.result.stats, is_pipelined(*baseline.job.algorithm));
    _exit(write_fully(answer.get(), wire::bytes_of(mishap_with(baseline.job, options))) ? 0 : 1);
  }
  const int status = wait_for_child(child);
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU)
    return "it did not end in a hundred times its usual time";
  if (WIFSIGNALED(status)) return fmt::format("it was killed by signal {}", WTERMSIG(status));
  return WEXITSTATUS(status) != 0 ? "it ended its process" : printable(take_contents(answer.get()));
}

}  // namespace

Finding check_assumptions(const Baseline& baseline, std::uint64_t seed) {
  if (!baseline.result.flaw.empty()) {
    return {"assumptions", Finding::Verdict::skipped, "the result is wrong even with all of them"};
  }
  std::string warnings;
  const auto attempt = [&](const std::string& assumption, const std::string& flags,
                           const JobOptions& options) {
    const std::string mishap = mishap_in_child(baseline, options);
    if (mishap.empty()) return;
    warnings += fmt::format("{} relies on {}: with {}, {}", warnings.empty() ? "it" : "; it also",
                            assumption, flags, mishap);
  };
  JobOptions without_any = baseline.rerun_options();
  std::string all_flags;
  for (const auto& [assumption, flags, apply] : removals_for(baseline.job, seed)) {
    JobOptions options = baseline.rerun_options();
    apply(options);
    attempt(assumption, flags, options);
    apply(without_any);
    all_flags += (all_flags.empty() ? "" : " ") + flags;
  }
  if (warnings.empty()) attempt("having one of the four", all_flags, without_any);
  if (!warnings.empty()) return {"assumptions", Finding::Verdict::warned, warnings};
  return {"assumptions", Finding::Verdict::passed,
          fmt::format("with scattered IDs, shuffled ports and loose bounds on n and Δ, each alone "
                      "and all at once ({}), it ended within the model{}",
                      all_flags,
                      baseline.job.algorithm->palette() > 0 ? " and its coloring was verified"
                      : baseline.job.entry.check
                          ? " and its checker accepted the outputs"
                          : "; its outputs have no checker, so they may still be wrong")};
}

}  // namespace chromesh::coordinator
