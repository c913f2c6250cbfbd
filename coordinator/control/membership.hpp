#pragma once

#include <optional>
#include <set>
#include <unordered_map>
#include <vector>

#include "chromesh/coordinator/control/assignments.hpp"
#include "chromesh/coordinator/control/connections.hpp"
#include "chromesh/coordinator/core/observer.hpp"

namespace chromesh::coordinator {

/// Who sits in which seat. It hides the comings and goings of daemons: an order to a seat stays
/// open, and is given again to whoever returns to the seat, until it is settled.
class Membership {
 public:
  Membership(const Job& job, const Placement& placement, Assignments& assignments,
             Connections& connections, Observer& observer, bool remote);

  /// Gives the connection a seat and its assignment, or refuses it.
  void admit(ConnectionId connection, const wire::Hello& hello, wire::Turn latest_turn);
  void refuse(ConnectionId connection, const std::string& reason,
              std::optional<wire::Seat> wanted = {});
  /// "refused a daemon from ...: ...", or empty.
  const std::string& last_refusal() const { return last_refusal_; }
  void make_ready(wire::Seat seat, const wire::Ready& ready, wire::Micros now);
  void vacate(wire::Seat seat);

  std::optional<wire::Seat> seat_of(ConnectionId connection) const;
  bool ready(wire::Seat seat) const { return seats_[seat].ready; }
  bool located(wire::Seat seat) const { return seats_[seat].located; }
  /// How many seats are retired or have been ready. Once all have, the links are connected.
  std::uint32_t located() const { return located_; }
  std::uint32_t connected() const { return static_cast<std::uint32_t>(seat_by_connection_.size()); }

  /// Replaces the seat's open order, if it has one.
  void order(wire::Seat seat, wire::Order order);
  void settle(wire::Seat seat);
  bool owes(wire::Seat seat) const { return seats_[seat].order.has_value(); }
  std::uint32_t owing() const { return owing_; }

  /// A question stays open like an order, beside it, until it is answered or its round is over.
  void ask(wire::Seat seat, const wire::ListRequest& question);
  /// False if it was not open.
  bool take_answer(wire::Seat seat, const wire::ListRequest& question) {
    return questions_.erase({seat, question}) > 0;
  }
  bool is_asked(wire::Seat seat) const;
  void drop_questions() { questions_.clear(); }
  /// Lost if the seat's daemon is not there.
  void send(wire::Seat seat, const wire::Order& order);

  /// From then on only a daemon that remembers these steps may take the seat.
  void count_steps(wire::Seat seat, std::size_t steps) { seats_[seat].reported_steps += steps; }

  /// An empty seat gets it when it is taken again; a cut, for the time that it still has to run.
  void inject(wire::Seat seat, wire::Fault fault, wire::Micros now);

  /// Gives the seat up for good. Its daemon is dismissed, and refused if it comes back.
  void retire(wire::Seat seat);
  bool retired(wire::Seat seat) const { return seats_[seat].retired; }
  /// The seat's daemon is told, and so is any that follows it.
  void lose_links(wire::Seat seat, const std::vector<wire::LinkEnd>& ends);
  bool all_ready() const;

  void dismiss_all(const wire::Farewell& farewell);

  /// Fills in the daemons, their cut and their restarts, and adds the refusals.
  void write(RunStats& stats) const;

 private:
  struct Cut {
    wire::Micros until;
    std::vector<wire::LinkEnd> ends;
  };

  struct State {
    std::optional<ConnectionId> connection;
    bool ever_taken = false;
    bool ready = false;
    bool located = false;
    bool retired = false;
    std::uint64_t reported_steps = 0;
    std::optional<wire::Order> order;
    std::vector<wire::Fault> undelivered;
    std::vector<Cut> cuts;
    wire::LostLinks lost;
  };

  std::string objection(const wire::Hello& hello, std::optional<wire::Seat> seat) const;
  std::optional<wire::Seat> free_seat() const;
  std::string newcomer(ConnectionId connection, std::optional<wire::Seat> seat) const;
  void send_cut(wire::Seat seat, const Cut& cut, wire::Micros now);
  void connect_links();
  void deliver_faults(wire::Seat seat);

  const Job& job_;
  const Placement& placement_;
  Assignments& assignments_;
  Connections& connections_;
  Observer& observer_;
  bool remote_;
  std::vector<State> seats_;
  std::unordered_map<ConnectionId, wire::Seat> seat_by_connection_;
  std::set<std::pair<wire::Seat, wire::ListRequest>> questions_;
  std::uint32_t located_ = 0;
  std::uint32_t owing_ = 0;
  std::uint64_t restarts_ = 0;
  std::uint64_t refusals_ = 0;
  std::string last_refusal_;
  /// Each is warned of once.
  std::set<std::string> other_executables_;
};

}  // namespace chromesh::coordinator
