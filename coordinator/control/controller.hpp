#pragma once

#include <optional>
#include <set>

#include "chromesh/coordinator/control/delayed_connections.hpp"
#include "chromesh/coordinator/control/diagnosis.hpp"
#include "chromesh/coordinator/control/log_merger.hpp"
#include "chromesh/coordinator/control/round_work.hpp"
#include "chromesh/coordinator/control/run_journal.hpp"
#include "chromesh/coordinator/core/fault_schedule.hpp"
#include "chromesh/coordinator/core/result.hpp"

namespace chromesh::coordinator {

struct ControlOptions {
  /// Whether daemons come and go by themselves, over links that have yet to be probed.
  bool remote = false;
  /// The longest that one round may take, and the longest wait for the next daemon to join.
  wire::Micros timeout = std::chrono::seconds(30);
  wire::Micros join_timeout = std::chrono::seconds(30);
  /// Whether the daemons run on this machine, where a planned delay can cover their wait for a
  /// core.
  bool shared_cores = false;
};

/// The coordinator's side of a run on daemons: waits for them, probes the links, drives the
/// barrier and gathers the outputs. It does no I/O of its own and reads no clock.
class Controller {
 public:
  /// Replays the journal's rounds; throws InputError if they do not fit the job.
  Controller(const Job& job, const ControlOptions& options, const Placement& placement,
             RunJournal& journal, Connections& connections, Observer& observer, wire::Micros now);

  void connected(ConnectionId connection);
  void received(ConnectionId connection, wire::Reply reply, wire::Micros now);
  void disconnected(ConnectionId connection, const std::string& reason, wire::Micros now);

  /// The seat's daemon will not come back. `how` continues its name: "was killed by SIGKILL".
  void lost(wire::Seat seat, const std::string& how, wire::Micros now);

  /// Call after each tick_interval(), and after disconnected().
  void tick(wire::Micros now);
  wire::Micros tick_interval() const;
  /// When the next message is due that the fault plan delays. Any call may bring it forward.
  wire::Micros next_release() const { return done() ? wire::forever : connections_.next_due(); }
  /// Passes on that one message.
  void release(wire::Micros now);

  std::uint32_t daemons_joined() const { return membership_.located(); }
  /// Whether the run is still going for a result.
  bool running() const { return !stopped_ && phase_ != Phase::done; }
  bool wants_back(wire::Seat seat) const {
    return running() && !crashed_for_good_.contains(seat) && !membership_.retired(seat);
  }
  bool in_rounds() const { return phase_ == Phase::running || phase_ == Phase::pausing; }
  bool done() const { return phase_ == Phase::done; }

  /// Whether the run ended because a journal is damaged.
  bool found_damage() const { return damaged_; }
  /// Whether time ran out on packets that no planned fault held back.
  bool packets_went_missing() const;

  /// Call once, when done.
  RunResult finish();

 private:
  /// In `pausing`, nothing is left to do unless a daemon that is away turns out to be lost.
  enum class Phase { joining, probing, running, pausing, gathering, done };

  template <class Action>
  void guarded(wire::Micros now, Action action);

  void replay();
  void hear(ConnectionId connection, wire::Reply& reply, wire::Micros now);
  void end_delays(ConnectionId connection, wire::Micros now);
  void handle(wire::Seat seat, const wire::Hello& hello);
  void handle(wire::Seat seat, const wire::StatusRequest& request);
  void handle(wire::Seat seat, wire::Waiting& waiting);
  void handle(wire::Seat seat, const wire::Ready& ready);
  void handle(wire::Seat seat, wire::Report& report);
  void handle(wire::Seat seat, const wire::Overdue& overdue);
  void handle(wire::Seat seat, wire::Listing& listing);
  void handle(wire::Seat seat, const wire::LogPiece& piece);
  void handle(wire::Seat seat, const wire::Outputs& outputs);
  void handle(wire::Seat seat, const Failure& failure);
  /// Expects nothing more of the seat.
  void give_up(wire::Seat seat);
  void lose(wire::Seat seat, const std::string& how);
  /// The same, unless the run may go on without the seat.
  void part_with(wire::Seat seat, const std::string& how);

  void enter(Phase phase);
  void advance();
  bool has_next_round();
  void open_round();
  /// False while a dispute is open.
  bool close_round();
  void inject(const FaultEvent& event);
  void count_work(const wire::Report& report);

  // In controller_losses.cpp. Those that return false leave it to the caller to end the run.
  bool bear_loss(wire::Seat seat, const std::string& how);
  bool look_for_losses();
  void inquire(wire::Seat seat);
  void hear_answer(wire::Seat seat, const wire::Waiting& waiting);
  bool close_inquiry();
  bool declare(wire::LossRecord loss, const std::string& how);
  void remove(const wire::LossRecord& loss);

  wire::Status status();
  void show_status();
  std::vector<std::string> describe_waits() const;

  void watch_clock();
  [[noreturn]] void time_out();
  wire::Micros time_limit() const;
  void note_overdue();
  std::string silence_of(wire::Seat seat) const;
  std::string whereabouts() const;
  void stop(const RunStopped& stopped);
  void conclude();
  void count_last_requests();

  wire::ClosedRoundRecord& round() { return std::get<wire::ClosedRoundRecord>(round_); }

  const Job& job_;
  ControlOptions options_;
  const Placement& placement_;
  RunJournal& journal_;
  wire::Micros now_;
  DelayedConnections connections_;
  Observer& observer_;
  ResultBuilder result_;
  FaultSchedule faults_;
  Assignments assignments_;
  Membership membership_;
  Diagnosis diagnosis_;
  Barrier barrier_;
  RoundWork work_;
  LogMerger logs_;

  Phase phase_ = Phase::joining;
  wire::Turn turn_ = wire::probe_turn;
  /// Whether the open round has all its reports, and has been judged.
  bool judged_ = false;
  /// Whether a resumed run has opened its next round early, as a loss falls in it.
  bool reopened_ = false;
  wire::Record round_ = wire::ClosedRoundRecord{};
  /// By the fault plan.
  std::set<wire::Seat> crashed_for_good_;

  wire::Micros created_at_;
  wire::Micros last_tick_at_;
  /// Each round is a phase of its own.
  wire::Micros phase_began_at_{};
  std::optional<wire::Micros> rounds_began_at_;
  /// Since the last sign of progress, and how long that may get before the wait is mentioned.
  wire::Micros waited_{};
  wire::Micros next_reminder_{};

  /// The active rounds at the last two showings of the status, which give its rate.
  struct Mark {
    wire::Micros at;
    std::uint64_t rounds;
  };
  std::array<Mark, 2> marks_;
  /// What daemons have said that they wait for in the open round.
  std::map<wire::Seat, wire::Waiting> complaints_;

  /// When time has run out and the run is to go on: all daemons are asked what they wait for.
  struct Inquiry {
    std::set<wire::Seat> unanswered;
    std::vector<wire::LinkEnd> awaited;
  };
  std::optional<Inquiry> inquiry_;
  /// In this round: those that found nothing, and the daemons that came back.
  int vain_inquiries_ = 0;
  int returns_ = 0;

  /// The limit that ended the rounds. Outputs are then gathered as for a run that finished.
  std::optional<RunStopped> limit_;
  std::optional<RunStopped> stopped_;
  bool damaged_ = false;
  bool timed_out_ = false;
  Phase stopped_in_ = Phase::done;
  /// The seats that owed an answer when time ran out, and what the others were waiting for.
  std::vector<wire::Seat> overdue_;
  /// For some of them, a message that they were to receive.
  std::map<wire::Seat, wire::LinkEnd> due_;
  std::set<wire::Seat> answered_;
  ShortList waits_;
};

}  // namespace chromesh::coordinator
