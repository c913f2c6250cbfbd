#include "chromesh/coordinator/tools/audit/audit.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/engines/run.hpp"
#include "chromesh/coordinator/problems/coloring/edge_coloring.hpp"
#include "chromesh/coordinator/problems/plain_values.hpp"
#include "chromesh/coordinator/tools/audit/checks.hpp"
#include "chromesh/coordinator/tools/trace/traced.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

using Verdict = Finding::Verdict;

Finding isolate_baseline(const Baseline& baseline, const std::string& executable) {
  const Job& job = baseline.job;
  ObservedRun observed{job, baseline.recording};
  if (!baseline.recording.active_rounds.empty())
    observed.last_step = baseline.recording.active_rounds.back();
  for (std::uint32_t id = 0; id < job.network.vertices(); ++id)
    observed.outputs.push_back(traced_output(job.network, baseline.result, VertexId{id}));
  return check_isolation(observed, executable);
}

Finding check_agreement(const Baseline& baseline, const EngineOptions& sockets) {
  const RunResult result = Baseline::rerun(baseline.job.network.graph(), baseline.job.entry,
                                           baseline.rerun_options(), {}, sockets);
  const std::string where =
      fmt::format("mode {}, on {}", result.stats.mode, count_of(result.stats.daemons, "daemon"));
  if (const std::string difference = baseline.difference(result); !difference.empty()) {
    return {"agreement", Verdict::failed, fmt::format("in {}, {}", where, difference)};
  }
  return {"agreement", Verdict::passed,
          fmt::format("{}, gave the simulator's outputs and its transcript {}", where,
                      result.stats.transcript)};
}

}  // namespace

Finding check_bandwidth(const Job& job, const Recording& recording,
                        const std::string& stopped_for) {
  if (!recording.violation.empty()) return {"bandwidth", Verdict::failed, recording.violation};
  if (!stopped_for.empty()) return {"bandwidth", Verdict::failed, stopped_for};
  return {"bandwidth", Verdict::passed,
          fmt::format("{}, each alone on its link in its round; the largest had {} bits, and the "
                      "cap is {}",
                      count_of(recording.messages, "message"), recording.largest_bits,
                      job.parameters.cap_bits)};
}

std::vector<VertexId> choose_vertices(const Network& network, std::uint32_t count,
                                      std::mt19937_64& random) {
  std::vector<VertexId> chosen;
  for (const std::uint32_t id : sample_below(network.vertices(), count, random)) {
    chosen.push_back(VertexId{id});
  }
  if (chosen.empty()) return chosen;
  VertexId hub{};
  while (network.degree(hub) < network.max_degree()) hub = VertexId{raw(hub) + 1};
  if (!std::ranges::binary_search(chosen, hub)) chosen[0] = hub;
  std::ranges::sort(chosen);
  return chosen;
}

bool AuditReport::passed() const {
  return baseline.succeeded() &&
         std::ranges::count(findings, Verdict::failed, &Finding::verdict) == 0;
}

JobOptions Baseline::rerun_options() const {
  JobOptions options = job.options;
  options.max_active_rounds = 20 * result.stats.active_rounds + 10'000;
  return options;
}

RunResult Baseline::rerun(const topology::Graph& graph, const AlgorithmEntry& entry,
                          JobOptions options, Observers observers, const EngineOptions& engine) {
  Job job(graph, entry, std::move(options));
  PlainValues unchecked(job);
  return run(job, unchecked, engine, observers);
}

std::uint64_t Baseline::affordable_runs(std::uint64_t least, std::uint64_t most) const {
  return std::clamp(20'000'000 / (result.stats.vertex_steps + 1), least, most);
}

std::string Baseline::difference(const RunResult& other) const {
  if (other.outcome != Outcome::finished) return "the run stopped: " + other.reason;
  if (other.stats.transcript != result.stats.transcript) {
    return fmt::format("the transcript was {} and not {}", other.stats.transcript,
                       result.stats.transcript);
  }
  const bool same = other.at_source == result.at_source && other.at_target == result.at_target &&
                    other.vertex_values == result.vertex_values;
  return same ? "" : "the messages were the same but the outputs were not";
}

std::vector<std::uint32_t> sample_below(std::size_t bound, std::size_t count,
                                        std::mt19937_64& random) {
  std::vector<std::uint32_t> chosen;
  for (std::uint32_t number = 0; number < bound && chosen.size() < count; ++number) {
    if (random() % (bound - number) < count - chosen.size()) chosen.push_back(number);
  }
  return chosen;
}

AuditReport audit(Job& job, Problem& problem, const AuditOptions& options, Observer& observer) {
  std::mt19937_64 random(options.seed);
  Recording recording(job.network.vertices());
  recording.narrow(choose_vertices(job.network, options.sample, random));
  Observers observers{&recording, &observer};
  problem.keep_changes();
  job.options.record_messages = true;
  AuditReport report{run(job, problem, Baseline::one_thread(), observers), {}, {}};
  job.options.record_messages = false;
  const Outcome outcome = report.baseline.outcome;
  if (outcome != Outcome::finished && outcome != Outcome::model_violated) return report;

  const Baseline baseline{job, report.baseline, recording};
  report.findings.push_back(check_bandwidth(job, recording, report.baseline.reason));
  const std::vector<std::pair<std::string, std::function<Finding()>>> checks{
      {"isolation", [&] { return isolate_baseline(baseline, options.executable); }},
      {"indistinguishability", [&] { return check_indistinguishability(baseline, random); }},
      {"skipping", [&] { return check_skipping(baseline); }},
      {"agreement", [&] { return check_agreement(baseline, options.sockets); }},
      {"assumptions", [&] { return check_assumptions(baseline, options.seed); }}};
  for (const auto& [name, check] : checks) {
    if (outcome == Outcome::finished) observer.note("checking " + name);
    report.findings.push_back(outcome == Outcome::finished
                                  ? check()
                                  : Finding{name, Verdict::skipped, "the run was stopped"});
  }
  if (outcome != Outcome::finished) return report;

  observer.note("measuring how far changes reach");
  report.distributions.push_back(measure_changed_edges(baseline, random));
  const auto* coloring = dynamic_cast<const EdgeColoring*>(&problem);
  if (coloring != nullptr && coloring->chains()) {
    report.distributions.push_back(
        measure_repairs(job.network, coloring->chains()->kept(), random));
  }
  return report;
}

}  // namespace chromesh::coordinator
