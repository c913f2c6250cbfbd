// How a run ends: the clock, early stops, and what is said of them.
#include <fmt/format.h>

#include "chromesh/coordinator/control/controller.hpp"

namespace chromesh::coordinator {
namespace {

/// How long a run that has failed waits for the next daemon to hand in its outputs.
constexpr wire::Micros parting_time = std::chrono::seconds(2);
constexpr wire::Micros reminder_interval = std::chrono::seconds(15);

}  // namespace

void Controller::watch_clock() {
  if (stopped_) {
    if (waited_ < parting_time) return;
    waited_ = {};
    for (wire::Seat seat = 0; seat < placement_.seats(); ++seat) {
      if (membership_.owes(seat)) give_up(seat);
    }
    return;
  }
  const bool joining = phase_ == Phase::joining;
  if (joining && options_.remote && waited_ >= next_reminder_) {
    next_reminder_ += reminder_interval;
    observer_.note("waiting for " + diagnosis_.absent_daemons());
  }
  // An inquiry must allow for a daemon's restart, and for a round trip that is a good part of a
  // round.
  const wire::Micros limit = time_limit();
  if (waited_ < (inquiry_ ? std::max(std::min(limit, parting_time), limit / 4) : limit)) return;
  if (!look_for_losses()) time_out();
}

wire::Micros Controller::time_limit() const {
  return phase_ == Phase::joining ? options_.join_timeout : options_.timeout;
}

void Controller::time_out() {
  const bool joining = phase_ == Phase::joining;
  timed_out_ = true;
  note_overdue();
  throw RunStopped(
      Outcome::stalled,
      fmt::format("{}gave up after {:g} s{}", whereabouts(), wire::seconds(time_limit()),
                  joining ? " without " + diagnosis_.absent_daemons() : ""));
}

// Whoever has sent to a daemon that may be silent is asked on which link.
void Controller::note_overdue() {
  for (wire::Seat seat = 0; seat < placement_.seats(); ++seat) {
    if (membership_.owes(seat) || membership_.is_asked(seat)) overdue_.push_back(seat);
  }
  if (phase_ != Phase::running) return;
  for (const wire::Seat seat : overdue_) {
    if (!membership_.owes(seat)) continue;
    for (const auto& [receiver, flow] : work_.inbound(seat)) {
      const auto [sender, question] = work_.ask_sender(turn_, seat, flow.peer);
      if (sender == seat) continue;
      membership_.ask(sender, question);
      break;
    }
  }
}

std::string Controller::silence_of(wire::Seat seat) const {
  std::string text = diagnosis_.silence_of(seat);
  if (stopped_in_ != Phase::running) return text;
  if (const auto due = due_.find(seat); due != due_.end())
    return text + diagnosis_.due_to_step(due->second.vertex, due->second.port);
  const std::optional<VertexId> waker = work_.waker(seat);
  return waker ? text + diagnosis_.due_to_step(*waker, no_port) : text;
}

std::string Controller::whereabouts() const {
  if (phase_ == Phase::running) return job_.label(barrier_.round()) + ": ";
  if (turn_ == wire::probe_turn) return "before round 1: ";
  return "after " + job_.label(barrier_.round()) + ": ";
}

void Controller::stop(const RunStopped& stopped) {
  if (!stopped_) {
    stopped_ = stopped;
    stopped_in_ = phase_;
    if (phase_ != Phase::gathering) enter(Phase::gathering);
  }
  // Nothing is written after these, so the outputs are not worth a wait.
  if (stopped.outcome() == Outcome::interrupted || damaged_) conclude();
}

void Controller::conclude() {
  phase_ = Phase::done;
  if (!stopped_) stopped_ = limit_;
  if (!stopped_) return membership_.dismiss_all({});

  std::string reason = stopped_->what();
  if (!overdue_.empty()) {
    ShortList silent;
    for (const wire::Seat seat : overdue_) {
      if (!answered_.contains(seat)) silent.add([&] { return silence_of(seat); });
    }
    if (silent.size() > 0) reason += "; " + silent.join("; ");
    if (waits_.size() > 0) reason += "; " + waits_.join("; ");
  }
  if (stopped_in_ == Phase::joining && stopped_->outcome() == Outcome::stalled && !damaged_ &&
      !membership_.last_refusal().empty()) {
    reason += "; the coordinator " + membership_.last_refusal();
  }
  stopped_ = RunStopped(stopped_->outcome(), reason);
  membership_.dismiss_all({wire::FarewellKind::abandoned, reason});
}

bool Controller::packets_went_missing() const {
  if (!timed_out_) return false;
  // Remote daemons that never came may never have been started.
  if (stopped_in_ == Phase::joining) return !options_.remote;
  const FaultPlan& plan = job_.options.faults;
  const auto answered = [&](wire::Seat seat) { return answered_.contains(seat); };
  return waits_.size() > 0 && std::ranges::all_of(overdue_, answered) && plan.links.empty() &&
         !plan.control && plan.vertices.empty() && !plan.has(FaultEvent::Kind::partition) &&
         !plan.has(FaultEvent::Kind::pause);
}

// The barrier counts closed rounds only, and a stalled run asks most in the one that stayed open.
void Controller::count_last_requests() {
  RunStats& stats = result_.stats();
  const std::uint64_t asked = stats.datagrams[Incident::asked_again];
  if (asked <= stats.retransmissions) return;
  stats.add(job_.history->stage(barrier_.round()),
            {.retransmissions = asked - stats.retransmissions});
}

RunResult Controller::finish() {
  barrier_.finish();
  count_last_requests();
  membership_.write(result_.stats());
  RunResult result = result_.finish();
  // Outputs that are amiss may be a consequence.
  if (stopped_)
    std::tie(result.outcome, result.reason) = std::pair(stopped_->outcome(), stopped_->what());
  if (resumable(result.outcome)) return result;
  if (const auto trouble = journal_.mark_finished()) observer_.note(*trouble);
  return result;
}

}  // namespace chromesh::coordinator
