#include "chromesh/coordinator/core/barrier.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/core/sort_by_vertex.hpp"

namespace chromesh::coordinator {

Barrier::Barrier(const Job& job, Observer& observer, RunStats& stats)
    : job_(job),
      stats_(stats),
      wakes_(job.network.vertices()),
      port_used_in_(job.network.max_degree()),
      totals_(job, observer, stats) {
  stats.message_sizes.resize(job.parameters.cap_bits + 1);
  calls_.reserve(job.network.vertices());
  waking_.reserve(job.network.vertices());
}

bool Barrier::open() {
  const Round next = in_flight_.empty() ? wakes_.earliest() : round().next();
  if (next == never) return false;
  enforce_round_limit(next);
  record_ = {};
  record_.round = next;
  record_.stage = job_.algorithm->stage(next);
  record_.active_rounds = 1;

  // Senders came in order of ID, so a stable sort leaves each receiver's ports in order.
  sort_by_vertex(in_flight_, arriving_, job_.network.vertices(),
                 [](const Arrival& arrival) { return arrival.receiver; });
  arriving_.swap(in_flight_);
  in_flight_.clear();
  words_in_flight_ = 0;
  wakes_.take(next, waking_);
  list_calls();
  record_.vertex_steps = calls_.size();
  return true;
}

void Barrier::enforce_round_limit(Round next) {
  if (const std::uint64_t most = job_.options.max_active_rounds; most > 0 && opened_++ == most) {
    throw RunStopped(Outcome::round_limit,
                     fmt::format("the programs had not ended after {} active rounds", most));
  }
  const std::string& limit = job_.options.max_rounds;
  if (limit.empty() || !decimal_less(limit, job_.algorithm->round_number(next))) return;
  if (past_limit_ || in_flight_.empty()) {
    throw RunStopped(Outcome::round_limit,
                     fmt::format("the run needs more than the {} rounds allowed", limit));
  }
  past_limit_ = true;
}

void Barrier::list_calls() {
  calls_.clear();
  auto waking = waking_.begin();
  for (auto first = arriving_.begin(); first != arriving_.end();) {
    const VertexId receiver = first->receiver;
    for (; waking != waking_.end() && *waking <= receiver; ++waking) {
      if (*waking != receiver) calls_.push_back({*waking, {}});
    }
    auto last = first;
    while (last != arriving_.end() && last->receiver == receiver) ++last;
    calls_.push_back({receiver, {first, last}});
    first = last;
  }
  for (; waking != waking_.end(); ++waking) calls_.push_back({*waking, {}});
}

void Barrier::also_call(VertexId vertex) {
  const auto place = std::ranges::lower_bound(calls_, vertex, {}, &Call::vertex);
  if (place != calls_.end() && place->vertex == vertex) return;
  calls_.insert(place, {vertex, {}});
  ++record_.vertex_steps;
}

void Barrier::report(const Call& call, const StepAccount& step) {
  audit_received(call, step.received);
  report_actions(step);
}

void Barrier::report_actions(const StepAccount& step) {
  const VertexId vertex = step.vertex;
  audit_sent(vertex, step.sent);
  if (step.wake <= round()) {
    violation(fmt::format("vertex {} asked to wake in {}, which is not a later one",
                          job_.network.label(vertex), job_.label(step.wake)));
  }
  wakes_.set(vertex, step.wake);
  for (const Event& event : step.events) totals_.add(vertex, event);
}

void Barrier::audit_received(const Call& call, std::span<const LinkUse> received) {
  auto use = received.begin();
  for (const Arrival& arrival : call.arrivals) {
    const bool came = use != received.end() && use->port == arrival.port;
    if (came && use->bits == arrival.bits) {
      ++use;
    } else if (!came && job_.parameters.may_lose_messages) {
      ++record_.late_messages;
    } else {
      const VertexId sender = job_.network.far_ends(call.vertex)[raw(arrival.port)].vertex;
      violation(fmt::format("the ends of link {} disagree: {} bits were sent, {} received",
                            job_.network.label(sender, call.vertex), arrival.bits,
                            came ? std::to_string(use->bits) : "none"));
    }
  }
  if (use != received.end()) {
    violation(fmt::format("vertex {} received {} bits on port {}, where nothing was sent",
                          job_.network.label(call.vertex), use->bits, raw(use->port)));
  }
}

void Barrier::audit_sent(VertexId sender, std::span<const LinkUse> sent) {
  if (sent.empty()) return;
  const std::span<const FarEnd> far_ends = job_.network.far_ends(sender);
  ++steps_;
  for (const LinkUse& use : sent) {
    if (raw(use.port) >= far_ends.size()) {
      violation(fmt::format("vertex {} sent {} bits on port {}, which is no link: its degree is {}",
                            job_.network.label(sender), use.bits, raw(use.port), far_ends.size()));
    }
    const FarEnd& far = far_ends[raw(use.port)];
    if (use.bits > job_.parameters.cap_bits) {
      violation(fmt::format("link {} carried {} bits, above the cap of {}",
                            job_.network.label(sender, far.vertex), use.bits,
                            job_.parameters.cap_bits));
    }
    if (std::exchange(port_used_in_[raw(use.port)], steps_) == steps_) {
      violation(fmt::format("link {} carried a second message, of {} bits",
                            job_.network.label(sender, far.vertex), use.bits));
    }
    in_flight_.push_back({far.vertex, far.port, use.bits, words_in_flight_});
    words_in_flight_ += (use.bits + 63) / 64;
    if (past_limit_) continue;
    ++record_.messages;
    record_.bits += use.bits;
    ++stats_.message_sizes[use.bits];
  }
}

void Barrier::violation(const std::string& what) const {
  throw RunStopped(Outcome::model_violated, fmt::format("{}: {}", job_.label(round()), what));
}

void Barrier::close(const RoundTiming& timing) {
  record_.round_seconds = timing.seconds;
  record_.retransmissions = timing.retransmissions;
  record_.slowest = timing.slowest;
  totals_.add(record_);
}

void Barrier::finish() {
  totals_.finish();
  for (std::uint32_t bits = 0; bits < stats_.message_sizes.size(); ++bits) {
    if (stats_.message_sizes[bits] > 0) stats_.max_message_bits = bits;
  }
}

}  // namespace chromesh::coordinator
