#include "chromesh/coordinator/tools/audit/trace_audit.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/engines/lockstep/simulator.hpp"
#include "chromesh/coordinator/problems/problems.hpp"
#include "chromesh/coordinator/tools/audit/checks.hpp"
#include "chromesh/coordinator/tools/audit/traced_job.hpp"
#include "chromesh/coordinator/tools/trace/traced.hpp"
#include "chromesh/protocol/version.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

class TraceAudit {
 public:
  TraceAudit(TraceReader& trace, const Job& given)
      : trace_(trace),
        job_(traced_job(trace, given)),
        network_(job_->network),
        recording_(network_.vertices()),
        run_{*job_, recording_},
        up_(job_->graph.edges.size(), true) {
    up_.resize(network_.graph().edges.size());
    recording_.begin(*job_);
    while (const std::optional<TraceEntry> entry = trace.next()) {
      if (entry->change != nullptr) {
        take_change(*entry->change);
      } else {
        take_message(entry->round.round, *entry->message);
      }
    }
    take_end(trace.end());
  }

  AuditReport perform(const AuditOptions& options, Observer& observer) {
    using enum Finding::Verdict;
    report_.baseline.stats.transcript = trace_.end().transcript;
    const Finding bandwidth = check_bandwidth(
        *job_, recording_, trace_.end().violated ? printable(trace_.end().stopped) : "");
    const std::string obstacle =
        bandwidth.verdict == failed ? "the run broke the model" : obstacle_;
    const auto unless_impossible = [&](const std::string& name, const auto& check) {
      if (!obstacle.empty()) return Finding{name, skipped, obstacle};
      observer.note("checking " + name);
      return check();
    };
    // The simulator's messages are compared with those of all vertices, whatever the sample.
    const Finding agreement =
        unless_impossible("agreement", [&] { return compare_with_simulator(); });
    std::mt19937_64 random(options.seed);
    recording_.narrow(choose_vertices(network_, options.sample, random));
    const Finding isolation =
        unless_impossible("isolation", [&] { return check_isolation(run_, options.executable); });
    const auto not_of_a_trace = [](const char* name) {
      return Finding{name, skipped,
                     "it needs other runs than the traced one; audit without --trace"};
    };
    report_.findings = {bandwidth,
                        isolation,
                        not_of_a_trace("indistinguishability"),
                        not_of_a_trace("skipping"),
                        agreement,
                        not_of_a_trace("assumptions")};
    if (!report_.passed() && trace_.header().release != release()) {
      observer.warning(
          fmt::format("release {} wrote the trace, and its algorithm may differ from this one's",
                      printable(trace_.header().release)));
    }
    if (!report_.passed() && !trace_.has_setup()) {
      observer.warning(
          "a trace of version 1 lacks the run's --initial and the algorithm's options; were they "
          "given?");
    }
    report_.traced = {trace_.path(), std::move(gaps_)};
    return std::move(report_);
  }

 private:
  void keep_order(Round round, std::optional<VertexId> sender) {
    if (round < first_round || std::pair(round, sender) < place_)
      trace_.fail("its rounds are out of order");
    if (round != place_.first) ++rounds_;
    place_ = {round, sender};
  }

  void take_change(const wire::TraceChange& change) {
    using enum wire::TraceChange::Kind;
    keep_order({0, change.round}, {});
    if (!job_->algorithm->takes_changes())
      trace_.fail("it has a change, which its algorithm cannot follow");
    run_.changes.push_back(change);
    PlannedChange planned{
        {}, change.round, {}, change.is_of_vertex() ? network_.position(change.vertex) : 0};
    for (const wire::TracedLink link : change.links) {
      planned.edges.push_back(traced_edge(trace_, network_, link));
      up_[planned.edges.back()] = change.kind == link_up || change.kind == join;
    }
    if (change.lost && !first_loss_) first_loss_ = change.round;
    if (change.lost && change.is_of_vertex())
      run_.missing.emplace(change.vertex, Round{0, change.round});
    if (change.kind == restart || first_loss_) return;
    planned.kind = static_cast<wire::ChangeKind>(change.kind);
    planned_.push_back(std::move(planned));
  }

  void take_message(Round round, const wire::TracedMessage& message) {
    const auto& [sender, port, receiver, payload] = message;
    keep_order(round, sender);
    if (raw(port) < network_.degree(sender) &&
        network_.far_ends(sender)[raw(port)].vertex == receiver &&
        up_[network_.edges(sender)[raw(port)]]) {
      return recording_.message({round, sender, port}, payload);
    }
    const std::string cause =
        fmt::format("{}: a message went {} on port {}, which is no such link", job_->label(round),
                    network_.label(sender, receiver), raw(port));
    if (!trace_.has_setup()) trace_.fail("the trace is of another graph: " + cause);
    if (recording_.violation.empty()) recording_.violation = cause;
  }

  void take_end(const wire::TraceEnd& end) {
    finished_ = end.stopped.empty() && end.late_messages == 0;
    if (!end.stopped.empty()) gaps_.push_back("the run did not finish: " + printable(end.stopped));
    if (!trace_.has_setup()) return take_end_of_version_1(end);
    for (const VertexId vertex : end.silent) run_.missing.emplace(vertex, never);
    if (!run_.missing.empty()) {
      gaps_.push_back(fmt::format("the messages of {} were lost with their daemons",
                                  count_of(run_.missing.size(), "vertex", "vertices")));
    }
    run_.last_step = end.late_messages > 0 ? end.sound : end.last;
    run_.last_sent = finished_ ? never : end.sound;
    if (end.late_messages == 0) run_.outputs = trace_.outputs();
    if (end.late_messages > 0) {
      gaps_.push_back(
          fmt::format("{} missed the deadline and the trace does not say which, so only the cap is "
                      "checked after {}",
                      count_of(end.late_messages, "message"), job_->label(end.sound)));
    } else if (run_.outputs.empty() && network_.vertices() > 0) {
      gaps_.emplace_back("the trace has no outputs");
    }
    if (run_.last_sent < first_round) obstacle_ = "the run completed no round";
  }

  void take_end_of_version_1(const wire::TraceEnd& end) {
    gaps_.emplace_back("a trace of version 1 has no outputs");
    // The last round with a message may be one that not every vertex got to.
    const Round last = place_.first;
    run_.last_sent =
        finished_ ? never : Round{last.slot, std::max<std::uint64_t>(last.tick, 1) - 1};
    run_.last_step = finished_ ? last.next() : run_.last_sent;
    if (run_.last_sent < first_round) obstacle_ = "the run completed no round";
    if (end.transcript.empty())
      obstacle_ = "a daemon's messages are missing, and version 1 does not say whose";
  }

  Finding compare_with_simulator() {
    using enum Finding::Verdict;
    // What was in flight when a loss was found is not known.
    Round through = run_.last_sent;
    if (first_loss_) {
      through = std::min(through, Round{0, std::max<std::uint64_t>(*first_loss_, 2) - 2});
      gaps_.push_back(fmt::format(
          "the simulator cannot repeat the loss of round {}, nor is the result verified",
          *first_loss_));
    }
    if (through < first_round) return {"agreement", skipped, "the run had a loss from its start"};

    JobOptions options = job_->options;
    if (!options.initial.empty()) options.initial.resize(job_->graph.edges.size());
    options.faults.changes = planned_;
    options.record_messages = true;
    options.max_active_rounds = 20 * rounds_ + 1'000'000;
    if (through != never) options.max_rounds = job_->algorithm->round_number(through);
    const Job job(job_->graph, job_->entry, std::move(options));
    const std::unique_ptr<Problem> problem = problem_for(job);
    Recording simulated(network_.vertices());
    Observers observers{problem.get(), &simulated};
    observers.begin(job);
    const RunResult result = simulate(job, Baseline::one_thread(), observers);

    std::string difference = message_difference(simulated, through);
    if (difference.empty() && through == never) difference = result_difference(result);
    if (!difference.empty()) return {"agreement", failed, "unlike in the simulator, " + difference};
    if (through != never) {
      return {"agreement", passed,
              fmt::format("the trace has the simulator's messages through {}", job.label(through))};
    }
    if (!run_.outputs.empty()) report_.baseline.flaw = problem->check(result);
    return {"agreement", passed,
            fmt::format("the trace has the simulator's messages{} and its transcript {}",
                        run_.outputs.empty() ? "" : ", its outputs", result.stats.transcript)};
  }

  /// The earliest, since all others may follow from it.
  std::string message_difference(const Recording& simulated, Round through) const {
    std::string first;
    Round earliest = never;
    for (const VertexId vertex : recording_.watched()) {
      if (run_.missing.contains(vertex)) continue;
      const auto difference =
          first_difference(*job_, messages_through(simulated.of(vertex).sent, through),
                           messages_through(recording_.of(vertex).sent, through));
      if (!difference || difference->round >= earliest) continue;
      earliest = difference->round;
      first = fmt::format("vertex {} sent {}", network_.label(vertex), difference->text);
    }
    return first;
  }

  std::string result_difference(const RunResult& result) const {
    if (result.outcome != Outcome::finished) return "the run finished; there, " + result.reason;
    if (result.stats.transcript != trace_.end().transcript) {
      return fmt::format("the transcript was {} and not {}", quote(trace_.end().transcript),
                         result.stats.transcript);
    }
    for (std::uint32_t id = 0; id < run_.outputs.size(); ++id) {
      if (run_.outputs[id] != traced_output(network_, result, VertexId{id}))
        return fmt::format("vertex {} gave another output", network_.label(VertexId{id}));
    }
    return {};
  }

  TraceReader& trace_;
  std::unique_ptr<Job> job_;
  const Network& network_;
  Recording recording_;
  ObservedRun run_;
  AuditReport report_;
  /// What the audit cannot cover.
  std::vector<std::string> gaps_;
  /// Why nothing but the cap can be checked, if so.
  std::string obstacle_;
  /// Whether it came to its end with no message late.
  bool finished_ = false;

  std::vector<bool> up_;
  std::pair<Round, std::optional<VertexId>> place_;
  std::uint64_t rounds_ = 0;
  /// The changes before the first loss.
  std::vector<PlannedChange> planned_;
  std::optional<std::uint64_t> first_loss_;
};

}  // namespace

AuditReport audit_trace(TraceReader& trace, const Job& given, const AuditOptions& options,
                        Observer& observer) {
  return TraceAudit(trace, given).perform(options, observer);
}

}  // namespace chromesh::coordinator
