// A vertex must do the same when it is the only one in its process.
#include <fmt/format.h>

#include <future>
#include <mutex>
#include <thread>

#include "chromesh/coordinator/tools/audit/checks.hpp"
#include "chromesh/coordinator/tools/audit/replay.hpp"
#include "chromesh/coordinator/tools/trace/traced.hpp"
#include "chromesh/node/program/pipelined.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

/// Each doubles the replays that a vertex may need.
constexpr std::size_t most_doubts = 8;
/// Fewer replays take less time than starting another server does.
constexpr std::size_t vertices_per_server = 32;

/// What the changes and losses of a run meant to its vertices.
class Upheavals {
 public:
  explicit Upheavals(const ObservedRun& run) {
    for (const wire::TraceChange& change : run.changes) add(run.job.network, change);
  }

  std::vector<ChangeNotice> notices(VertexId vertex) const {
    const auto own = notices_.find(vertex);
    if (own == notices_.end()) return restarts_;
    std::vector<ChangeNotice> all;
    std::ranges::merge(own->second, restarts_, std::back_inserter(all), {}, &ChangeNotice::round,
                       &ChangeNotice::round);
    return all;
  }

  /// A link is found silent in one round, and its ends are told in the next. Nobody has recorded
  /// whether the message that was due in the first of these got through.
  std::vector<MessageKey> doubts(VertexId vertex) const {
    const auto own = doubts_.find(vertex);
    return own == doubts_.end() ? std::vector<MessageKey>{} : own->second;
  }

 private:
  void add(const Network& network, const wire::TraceChange& change) {
    using enum wire::TraceChange::Kind;
    const std::uint64_t round = change.round;
    if (change.kind == restart)
      restarts_.push_back({round, restart, {}, change.vertices, change.max_degree});
    if (change.kind == join) notices_[change.vertex].push_back({round, join});
    const bool up = change.kind == join || change.kind == link_up;
    for (const auto [source, target] : change.links) {
      for (const auto [vertex, port] :
           network.ends_of(network.edge_between(source, target).value())) {
        notices_[vertex].push_back({round, up ? link_up : link_down, port});
        if (change.lost && round > 2) doubts_[vertex].push_back({{0, round - 2}, VertexId{}, port});
      }
    }
    if (change.kind == leave) notices_[change.vertex].push_back({round, leave});
  }

  std::map<VertexId, std::vector<ChangeNotice>> notices_;
  std::vector<ChangeNotice> restarts_;
  std::map<VertexId, std::vector<MessageKey>> doubts_;
};

/// Hands the vertices out to several threads, and keeps the least that fails.
class IsolationCheck {
 public:
  explicit IsolationCheck(const ObservedRun& run) : run_(run), upheavals_(run) {
    for (const VertexId vertex : run.recording.watched()) {
      if (run.knows_inbox_of(vertex) && upheavals_.doubts(vertex).size() <= most_doubts)
        vertices_.push_back(vertex);
    }
  }

  Finding perform(const std::string& executable) {
    if (vertices_.empty() && !run_.recording.watched().empty()) {
      return {"isolation", Finding::Verdict::skipped,
              "the trace has no vertex's whole inbox, as lost daemons took their messages along"};
    }
    std::vector<std::future<void>> threads(
        std::min<std::size_t>(std::max(1U, std::thread::hardware_concurrency()),
                              vertices_.size() / vertices_per_server + 1));
    for (std::future<void>& thread : threads)
      thread = std::async(std::launch::async, [&] { work(executable); });
    for (std::future<void>& thread : threads) thread.get();
    if (failures_.empty()) return {"isolation", Finding::Verdict::passed, summary()};
    const auto& [vertex, trouble] = *failures_.begin();
    return {"isolation", Finding::Verdict::failed,
            fmt::format("alone in a fresh process, vertex {} {}", run_.job.network.label(vertex),
                        trouble)};
  }

 private:
  void work(const std::string& executable) {
    Replayer replayer(executable, run_.job);
    for (std::size_t index = 0; (index = next_++) < vertices_.size();) {
      std::string trouble = examine(replayer, vertices_[index]);
      if (trouble.empty()) continue;
      next_ = vertices_.size();
      const std::scoped_lock lock(mutex_);
      failures_[vertices_[index]] = std::move(trouble);
    }
  }

  /// The vertex passes if any fate of its doubtful messages explains what it did.
  std::string examine(Replayer& replayer, VertexId vertex) {
    const Recording::Transcript& transcript = run_.recording.of(vertex);
    ReplayTask task{run_.job.parameters,
                    traced_start(run_.job, vertex),
                    upheavals_.notices(vertex),
                    transcript.received,
                    run_.last_step,
                    !run_.outputs.empty()};
    const std::vector<LoggedMessage> sent = messages_through(transcript.sent, run_.last_sent);
    messages_ += sent.size();
    const std::string trouble = compare(vertex, sent, replayer.replay(task));
    const std::vector<MessageKey> doubts = upheavals_.doubts(vertex);
    bool explained = trouble.empty();
    for (std::size_t missed = (std::size_t{1} << doubts.size()) - 1; missed > 0 && !explained;
         --missed) {
      task.received = {};
      for (const auto& [key, bits] : transcript.received.sorted()) {
        const auto doubt = std::ranges::find(doubts, key);
        if (doubt == doubts.end() || (missed >> (doubt - doubts.begin()) & 1U) == 0)
          task.received.add(key, bits);
      }
      explained = compare(vertex, sent, replayer.replay(task)).empty();
    }
    return explained ? "" : trouble;
  }

  std::string compare(VertexId vertex, std::span<const LoggedMessage> sent, Replay replay) {
    if (!replay.trouble.empty()) return replay.trouble;
    if (!replay.sandboxed) sandboxed_ = false;
    if (const auto difference =
            first_difference(run_.job, sent, messages_through(replay.sent, run_.last_sent)))
      return "sent " + difference->text;
    if (run_.outputs.empty()) return {};
    const wire::TracedOutput& expected = run_.outputs[raw(vertex)];
    std::vector<Color>& values = replay.output.values;
    values.resize(expected.values.size(), no_color);
    if (replay.output == expected) return {};
    const auto other = std::ranges::mismatch(values, expected.values).in1;
    return "gave another output" +
           (other == values.end() ? "" : fmt::format(" on port {}", other - values.begin()));
  }

  std::string summary() const {
    const std::size_t all = run_.job.network.vertices();
    const std::size_t chosen = run_.recording.watched().size();
    std::string text = fmt::format(
        "{} {}, each alone in a fresh process {}, sent the same {}{}",
        vertices_.size() == all
            ? "all"
            : fmt::format("{}{} of the", chosen < all ? "a sample of " : "", vertices_.size()),
        count_of(all, "vertex", "vertices"),
        sandboxed_ ? "with no files, sockets or clock" : "that could not be sandboxed",
        count_of(messages_, "message"), run_.outputs.empty() ? "" : " and gave the same outputs");
    if (is_pipelined(*run_.job.algorithm)) {
      text +=
          "; the check on files, sockets and clocks does not apply to --program, as an interpreter "
          "needs them";
    }
    if (vertices_.size() < chosen) {
      text += fmt::format("; {} cannot be replayed, because losses left their inboxes unknown",
                          chosen - vertices_.size());
    }
    return text;
  }

  const ObservedRun& run_;
  Upheavals upheavals_;
  std::vector<VertexId> vertices_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<std::uint64_t> messages_ = 0;
  std::atomic<bool> sandboxed_ = true;
  std::mutex mutex_;
  std::map<VertexId, std::string> failures_;
};

}  // namespace

bool ObservedRun::knows_inbox_of(VertexId vertex) const {
  if (missing.empty()) return true;
  return !missing.contains(vertex) &&
         std::ranges::none_of(job.network.far_ends(vertex), [&](const FarEnd& end) {
           const auto found = missing.find(end.vertex);
           return found != missing.end() && found->second > first_round;
         });
}

Finding check_isolation(const ObservedRun& run, const std::string& executable) {
  return IsolationCheck(run).perform(executable);
}

}  // namespace chromesh::coordinator
