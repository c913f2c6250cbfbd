#include "chromesh/coordinator/control/controller.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/control/fault_orders.hpp"
#include "chromesh/coordinator/control/journal_v1.hpp"
#include "chromesh/protocol/version.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

using namespace std::chrono_literals;
using wire::Micros;
using wire::seconds;

constexpr Micros first_reminder = 2s;

constexpr const char* no_restart = "crashed with no restart";

}  // namespace

Controller::Controller(const Job& job, const ControlOptions& options, const Placement& placement,
                       RunJournal& journal, Connections& connections, Observer& observer,
                       Micros now)
    : job_(job),
      options_(options),
      placement_(placement),
      journal_(journal),
      now_(now),
      connections_(connections, now_, options.shared_cores),
      observer_(observer),
      result_(job),
      faults_(job, observer),
      assignments_(job, placement, journal.run()),
      membership_(job, placement, assignments_, connections_, observer, options.remote),
      diagnosis_(job, placement, assignments_, membership_),
      barrier_(job, observer, result_.stats()),
      work_(job, placement, barrier_),
      logs_(placement, observer),
      created_at_(now),
      last_tick_at_(now),
      marks_{{{now, 0}, {now, 0}}} {
  enter(Phase::joining);
  try {
    replay();
  } catch (const RunStopped& stopped) {
    throw InputError(journal.name() + ": cannot resume: " + stopped.what());
  } catch (const wire::ProtocolError& error) {
    throw InputError(journal.name() + ": cannot resume: it holds " + error.what());
  }
}

void Controller::replay() {
  std::optional<RoundsOfVersion1> old_rounds;
  while (std::optional<wire::Record> record = journal_.next()) {
    if (const auto* old = std::get_if<wire::ClosedRoundRecordV1>(&*record)) {
      if (!old_rounds) old_rounds.emplace(job_.network, placement_, assignments_);
      record = old_rounds->convert(*old);
    }
    const auto* round = std::get_if<wire::ClosedRoundRecord>(&*record);
    const auto* loss = std::get_if<wire::LossRecord>(&*record);
    if (loss != nullptr && !job_.options.continue_on_loss) {
      throw RunStopped(Outcome::stalled, "it has lost parts, and needs --on-loss continue");
    }
    if ((round != nullptr || (loss != nullptr && loss->in_open_round)) &&
        !std::exchange(reopened_, true) && !work_.open()) {
      throw RunStopped(Outcome::stalled, "it has more rounds than the run");
    }
    if (loss != nullptr) remove(*loss);
    if (round == nullptr) continue;
    reopened_ = false;
    ++turn_;
    faults_.skip(barrier_.round());
    for (const wire::Report& report : round->reports) {
      work_.check(report);
      count_work(report);
    }
    work_.judge(*round);
    work_.close(*round);
    ++result_.stats().resumed_rounds;
  }
  if (turn_ > wire::probe_turn)
    observer_.note((reopened_ ? "resuming in " : "resuming after ") + job_.label(barrier_.round()));
}

template <class Action>
void Controller::guarded(Micros now, Action action) {
  if (done()) return;
  now_ = now;
  try {
    action();
    advance();
    return;
  } catch (const RunStopped& stopped) {
    stop(stopped);
  } catch (const wire::JournalError& error) {
    stop({Outcome::stalled, whereabouts() + error.what()});
  }
  advance();
}

void Controller::connected(ConnectionId connection) {
  connections_.send(connection, wire::Greeting{wire::protocol_version, assignments_.run()});
}

void Controller::received(ConnectionId connection, wire::Reply reply, Micros now) {
  now_ = now;
  if (connections_.hold(connection, reply)) return;
  end_delays(connection, now);
  hear(connection, reply, now);
}

void Controller::release(Micros now) {
  now_ = now;
  if (auto due = connections_.release()) hear(due->first, due->second, now);
}

void Controller::end_delays(ConnectionId connection, Micros now) {
  for (wire::Reply& reply : connections_.end_delays(connection)) hear(connection, reply, now);
}

void Controller::hear(ConnectionId connection, wire::Reply& reply, Micros now) {
  guarded(now, [&] {
    const std::optional<wire::Seat> seat = membership_.seat_of(connection);
    if (!seat) {
      if (std::holds_alternative<wire::StatusRequest>(reply)) {
        connections_.send(connection, status());
        return connections_.hang_up(connection);
      }
      const auto* hello = std::get_if<wire::Hello>(&reply);
      if (hello == nullptr) return membership_.refuse(connection, "it did not introduce itself");
      // Whoever started the daemon may restart it before its end has been noticed here.
      if (hello->seat && crashed_for_good_.contains(*hello->seat))
        part_with(*hello->seat, no_restart);
      if (stopped_) return connections_.hang_up(connection);
      return membership_.admit(connection, *hello, turn_ + 1);
    }
    if (std::holds_alternative<wire::Ready>(reply) && phase_ != Phase::gathering)
      connections_.slow_down(connection, assignments_.control_delay(*seat));
    try {
      std::visit([&](auto& held) { handle(*seat, held); }, reply);
    } catch (const wire::ProtocolError& error) {
      lose(*seat, fmt::format("broke the protocol with {}", error.what()));
    }
  });
}

void Controller::disconnected(ConnectionId connection, const std::string& reason, Micros now) {
  end_delays(connection, now);
  guarded(now, [&] {
    const std::optional<wire::Seat> seat = membership_.seat_of(connection);
    if (!seat) return;
    membership_.vacate(*seat);
    if (stopped_) return give_up(*seat);
    if (crashed_for_good_.contains(*seat)) return part_with(*seat, no_restart);
    if (options_.remote) {
      observer_.fault(fmt::format("{} left: {}", placement_.label(*seat), reason));
    }
  });
}

void Controller::lost(wire::Seat seat, const std::string& how, Micros now) {
  guarded(now, [&] { part_with(seat, crashed_for_good_.contains(seat) ? no_restart : how); });
}

void Controller::part_with(wire::Seat seat, const std::string& how) {
  if (!bear_loss(seat, how)) lose(seat, how);
}

void Controller::lose(wire::Seat seat, const std::string& how) {
  stop({Outcome::stalled, fmt::format("{}{} {}; the run cannot go on without {}", whereabouts(),
                                      placement_.label(seat), how, diagnosis_.links_of(seat))});
  give_up(seat);
}

void Controller::give_up(wire::Seat seat) {
  membership_.settle(seat);
  logs_.end(seat);
}

void Controller::handle(wire::Seat /*seat*/, const wire::Hello& /*hello*/) {
  throw wire::ProtocolError("a second introduction");
}

void Controller::handle(wire::Seat seat, const wire::StatusRequest& /*request*/) {
  membership_.send(seat, status());
}

void Controller::handle(wire::Seat seat, const wire::Ready& ready) {
  if (!membership_.located(seat)) waited_ = {};
  membership_.make_ready(seat, ready, now_);
  ++returns_;
  if (inquiry_ && inquiry_->unanswered.contains(seat)) inquire(seat);
}

void Controller::handle(wire::Seat seat, wire::Report& report) {
  if (stopped_) return;
  if (phase_ == Phase::gathering || report.turn != turn_ || !membership_.owes(seat)) {
    throw wire::ProtocolError("a report that was not asked for");
  }
  report.seat = seat;
  if (phase_ == Phase::running) work_.check(report);
  membership_.settle(seat);
  count_work(report);
  if (phase_ == Phase::running) round().reports.push_back(std::move(report));
}

void Controller::count_work(const wire::Report& report) {
  result_.stats().datagrams.add(report.incidents);
  membership_.count_steps(report.seat, report.steps);
}

void Controller::handle(wire::Seat seat, const wire::Overdue& overdue) {
  if (phase_ != Phase::running || overdue.turn != turn_) return;
  for (const wire::Peer peer : overdue.peers) {
    const auto [sender, question] = work_.ask_sender(turn_, seat, peer);
    membership_.ask(sender, question);
  }
}

// One that comes after its round has closed is of no more use.
void Controller::handle(wire::Seat seat, wire::Listing& listing) {
  if (!membership_.take_answer(seat, listing.request)) return;
  const auto [receiver, list] = work_.at_receiver(seat, std::move(listing));
  if (stopped_) {
    if (!list.messages.empty()) due_.emplace(receiver, list.messages[0].end);
  } else if (judged_) {
    work_.hear(receiver, list, round());
  } else if (membership_.owes(receiver)) {
    wire::Awaited awaited{turn_, {}};
    awaited.ends.reserve(list.messages.size());
    for (const wire::Listed& message : list.messages) awaited.ends.push_back(message.end);
    membership_.send(receiver, std::move(awaited));
  }
}

void Controller::handle(wire::Seat seat, const wire::LogPiece& piece) {
  if (phase_ != Phase::gathering || !answered_.contains(seat)) {
    throw wire::ProtocolError("a piece of its log that was not asked for");
  }
  // The run may have given up on it.
  if (!membership_.owes(seat)) return;
  membership_.settle(seat);
  waited_ = {};
  logs_.add(seat, piece);
}

void Controller::handle(wire::Seat seat, const wire::Outputs& outputs) {
  const std::span<const VertexId> hosted = placement_.hosted(seat);
  if (phase_ != Phase::gathering || answered_.contains(seat) ||
      outputs.values.size() > hosted.size() ||
      (outputs.values.size() < hosted.size() && !outputs.failure)) {
    throw wire::ProtocolError("outputs that do not match its vertices");
  }
  membership_.settle(seat);
  answered_.insert(seat);
  waited_ = {};
  for (std::size_t i = 0; i < outputs.values.size(); ++i) result_.add(hosted[i], outputs.values[i]);
  for (const auto& [vertex, value] : outputs.vertex_values) {
    placement_.check_hosts(seat, vertex);
    result_.add_value(vertex, value);
  }
  result_.add(outputs.transcript);
  result_.stats().datagrams.add(outputs.incidents);
  for (const wire::LinkEnd& end : outputs.missing) {
    waits_.add([&] { return diagnosis_.wait_on(end, stopped_in_ == Phase::probing); });
  }
  logs_.begin(seat, outputs.log_bytes);
  if (outputs.failure) handle(seat, *outputs.failure);
}

void Controller::handle(wire::Seat seat, const Failure& failure) {
  if (failure.damaged && !stopped_) {
    damaged_ = true;
    return stop(
        {Outcome::stalled, fmt::format("{}{} failed: {}{}", whereabouts(), placement_.label(seat),
                                       printable(failure.text), damage_advice)});
  }
  if (!failure.vertex) return part_with(seat, "failed: " + printable(failure.text));
  placement_.check_hosts(seat, *failure.vertex);
  stop(job_.program_failure(*failure.vertex, failure.text));
}

void Controller::enter(Phase phase) {
  phase_ = phase;
  phase_began_at_ = now_;
  waited_ = {};
  complaints_.clear();
  inquiry_.reset();
  vain_inquiries_ = returns_ = 0;
  next_reminder_ = first_reminder;
  if (phase != Phase::gathering) return;
  if (rounds_began_at_) {
    result_.stats().network_seconds = result_.stats().run_seconds =
        seconds(now_ - *rounds_began_at_);
  }
  for (wire::Seat seat = 0; seat < placement_.seats(); ++seat) {
    if (stopped_ ? membership_.ready(seat) : !membership_.retired(seat)) {
      membership_.order(seat, wire::Gather{});
    } else {
      give_up(seat);
    }
  }
}

// Moves on for as long as nobody owes anything.
void Controller::advance() {
  if (phase_ == Phase::gathering) {
    for (const auto& [seat, fetch] : logs_.take_fetches()) membership_.order(seat, fetch);
  }
  while (!done() && membership_.owing() == 0) {
    if (phase_ == Phase::gathering) return conclude();
    if (membership_.located() < placement_.seats()) return;
    // Loopback needs no probe, and after a resume the daemons may be past it.
    if (phase_ == Phase::joining && options_.remote && !journal_.resumed()) {
      enter(Phase::probing);
      for (wire::Seat seat = 0; seat < placement_.seats(); ++seat) {
        membership_.order(seat, wire::Open{wire::probe_turn, {}});
      }
      continue;
    }
    if (phase_ == Phase::running && !close_round()) return;
    open_round();
    if (phase_ == Phase::pausing) return;
  }
}

bool Controller::has_next_round() {
  try {
    return std::exchange(reopened_, false) || work_.open();
  } catch (const RunStopped& limit) {
    limit_ = limit;
    return false;
  }
}

void Controller::open_round() {
  if (!rounds_began_at_) {
    rounds_began_at_ = now_;
    marks_.fill({now_, result_.stats().active_rounds});
    result_.begin(seconds(now_ - created_at_));
  }
  job_.check_interrupt();
  if (!has_next_round()) {
    // A loss that is found here can still be repaired, which one in the gathering cannot.
    if (job_.options.continue_on_loss && !limit_ && !membership_.all_ready()) {
      if (phase_ != Phase::pausing) enter(Phase::pausing);
      return;
    }
    faults_.report_unfired();
    return enter(Phase::gathering);
  }
  enter(Phase::running);

  judged_ = false;
  round().reports.clear();
  round().late_messages = 0;
  const FaultSchedule::Due due = faults_.fire(barrier_.round());
  for (const FaultEvent* event : due.faults) inject(*event);
  for (auto& [seat, open] : work_.orders(++turn_, due.oversize))
    membership_.order(seat, std::move(open));
}

bool Controller::close_round() {
  if (!std::exchange(judged_, true)) {
    round().duration = now_ - phase_began_at_;
    work_.judge(round());
    for (const auto& [seat, question] : work_.compare(turn_, round()))
      membership_.ask(seat, question);
  }
  if (work_.in_dispute()) return false;
  membership_.drop_questions();
  journal_.append(round_);
  work_.close(round());
  return true;
}

void Controller::inject(const FaultEvent& event) {
  for (auto& [seat, fault] : fault_orders(event, job_.network, placement_)) {
    if (!event.restart) crashed_for_good_.insert(seat);
    membership_.inject(seat, std::move(fault), now_);
  }
}

// While all goes well, waking for nothing would be most of what a long round costs.
Micros Controller::tick_interval() const {
  if (phase_ != Phase::running || membership_.connected() < placement_.seats()) return 10ms;
  return std::clamp<Micros>(options_.timeout / 100, 10ms, 200ms);
}

void Controller::tick(Micros now) {
  // A coordinator that was suspended, or busy, must not blame the daemons for that time.
  waited_ += std::min<Micros>(now - std::exchange(last_tick_at_, now), 250ms);
  guarded(now, [&] {
    job_.check_interrupt();
    show_status();
    watch_clock();
  });
}

}  // namespace chromesh::coordinator
