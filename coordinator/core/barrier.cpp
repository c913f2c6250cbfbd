#include "chromesh/coordinator/core/barrier.hpp"

#include <fmt/format.h>

namespace chromesh::coordinator {
namespace {

constexpr std::size_t most_holdups = 10;

Latency percentiles(std::vector<float> samples_ms) {
  if (samples_ms.empty()) return {};
  std::ranges::sort(samples_ms);
  const auto at = [&](std::size_t percent) {
    return double{samples_ms[(samples_ms.size() * percent + 99) / 100 - 1]};
  };
  return {at(50), at(90), at(99), at(100)};
}

}  // namespace

Barrier::Barrier(const Job& job, Observer& observer, RunStats& stats)
    : job_(job), observer_(observer), stats_(stats) {
  stats.message_sizes.resize(job.parameters.cap_bits + 1);
  job.history->reset();
}

bool Barrier::open(Round earliest_wake) {
  const Round next =
      in_flight_ ? round().next() : std::min(earliest_wake, job_.history->next_round());
  if (next == never) return false;
  enforce_round_limit(next);
  record_ = {};
  record_.round = next;
  changes_ = job_.history->advance(next);
  record_.stage = job_.history->stage(next);
  totals_.clear();
  return true;
}

void Barrier::enforce_round_limit(Round next) {
  if (const std::uint64_t most = job_.options.max_active_rounds; most > 0 && opened_++ == most) {
    throw RunStopped(Outcome::round_limit,
                     fmt::format("the programs had not ended after {} active rounds", most));
  }
  const std::string& limit = job_.options.max_rounds;
  if (limit.empty() || !decimal_less(limit, job_.algorithm->round_number(next))) return;
  if (past_limit_ || !in_flight_) {
    throw RunStopped(Outcome::round_limit,
                     fmt::format("the run needs more than the {} rounds allowed", limit));
  }
  past_limit_ = true;
}

void Barrier::add(const StepTotals& totals) {
  totals_.steps += totals.steps;
  totals_.sizes.insert(totals_.sizes.end(), totals.sizes.begin(), totals.sizes.end());
  totals_.events.insert(totals_.events.end(), totals.events.begin(), totals.events.end());
  if (totals.breach) totals_.add(*totals.breach);
  if (totals.failure) totals_.add(*totals.failure);
}

void Barrier::judge() const {
  const auto& [steps, sizes, events, breach, failure] = totals_;
  if (failure && (!breach || failure->vertex < breach->vertex)) {
    throw job_.program_failure(*failure->vertex, failure->text, round());
  }
  if (breach) violation(describe(*breach));
  // The verdict on the cap does not rest on a daemon's own.
  for (const Count& size : sizes) {
    if (size.value <= job_.parameters.cap_bits) continue;
    violation(
        fmt::format("a link that its daemon does not name carried {} bits, above the cap of {}",
                    size.value, job_.parameters.cap_bits));
  }
}

std::string Barrier::describe(const Breach& breach) const {
  const Network& network = job_.network;
  const auto& [kind, vertex, port, bits, wake] = breach;
  if (kind == wire::BreachKind::early_wake) {
    return fmt::format("vertex {} asked to wake in {}, which is not a later one",
                       network.label(vertex), job_.label(wake));
  }
  if ((raw(port) & closed_port) != 0 && job_.may_change()) {
    return fmt::format("vertex {} sent {} bits on port {}, which has no link now",
                       network.label(vertex), bits, raw(port) & ~closed_port);
  }
  if (raw(port) >= network.degree(vertex)) {
    return fmt::format("vertex {} sent {} bits on port {}, which is no link: its degree is {}",
                       network.label(vertex), bits, raw(port), network.degree(vertex));
  }
  const std::string link = network.label(vertex, network.far_ends(vertex)[raw(port)].vertex);
  if (kind == wire::BreachKind::second_message) {
    return fmt::format("link {} carried a second message, of {} bits", link, bits);
  }
  return fmt::format("link {} carried {} bits, above the cap of {}", link, bits,
                     job_.parameters.cap_bits);
}

void Barrier::violation(const std::string& what) const {
  throw RunStopped(Outcome::model_violated, fmt::format("{}: {}", job_.label(round()), what));
}

void Barrier::close(const RoundTiming& timing) {
  in_flight_ = !totals_.sizes.empty();
  if (past_limit_) totals_.sizes.clear();
  for (const auto [bits, times] : totals_.sizes) {
    record_.messages += times;
    record_.bits += bits * times;
    stats_.message_sizes[bits] += times;
    stats_.max_message_bits = std::max(stats_.max_message_bits, bits);
    last_with_message_ = round();
  }
  for (const auto [kind, times] : totals_.events) event_counts_[kind] += times;
  record_.active_rounds = 1;
  record_.vertex_steps = totals_.steps;
  record_.round_seconds = timing.seconds;
  record_.retransmissions = timing.retransmissions;
  record_.late_messages = timing.late_messages;
  record_.last = timing.last;
  record_.split = timing.split.value_or(TimeSplit{.computing = timing.seconds});
  record_.barrier_free_seconds = timing.barrier_free_seconds;
  if (timing.last) {
    Holdup& holdup = holdups_[*timing.last];
    holdup = {*timing.last, holdup.rounds + 1,
              holdup.seconds + timing.seconds - record_.split.control};
  }
  job_.history->count(round(), record_.messages);
  stats_.add(record_.stage, record_);
  latencies_ms_.push_back(static_cast<float>(timing.seconds * 1e3));
  observer_.round(record_);
}

void Barrier::finish() {
  job_.history->finish();
  stats_.latency = percentiles(std::move(latencies_ms_));
  for (const auto& [last, holdup] : holdups_) stats_.holdups.push_back(holdup);
  std::ranges::sort(stats_.holdups, {},
                    [](const Holdup& holdup) { return std::pair(-holdup.seconds, holdup.last); });
  stats_.holdups.resize(std::min(stats_.holdups.size(), most_holdups));
  if (last_with_message_) stats_.rounds_exact = job_.algorithm->round_number(*last_with_message_);
  const std::vector<std::string> names = job_.algorithm->event_names();
  for (const std::string& name : names) stats_.events[name] = 0;
  for (const auto& [kind, times] : event_counts_) {
    stats_.events[kind < names.size() ? names[kind] : std::to_string(kind)] += times;
  }
}

}  // namespace chromesh::coordinator
