#pragma once

#include <map>
#include <unordered_map>

#include "chromesh/coordinator/control/connections.hpp"
#include "chromesh/coordinator/core/conditions.hpp"
#include "chromesh/protocol/delay_line.hpp"

namespace chromesh::coordinator {

/// Gives the control connections their planned delays, by holding orders and replies back.
///
/// Both are held here, where one timer serves all daemons. Daemons that each woke for a timer of
/// their own would queue for the cores that they share, and that would count as delay.
class DelayedConnections final : public Connections {
 public:
  /// `now` is the caller's reading of the clock, which it keeps up to date.
  /// `shared_cores` is as in ControlOptions.
  DelayedConnections(Connections& inner, const wire::Micros& now, bool shared_cores)
      : inner_(inner), now_(now), shared_cores_(shared_cores) {}

  /// The delays last until the order to gather, or a farewell.
  void slow_down(ConnectionId connection, Conditions::ControlDelay delay);

  void send(ConnectionId connection, const wire::Order& order) override;
  void hang_up(ConnectionId connection) override;
  std::string origin(ConnectionId connection) const override { return inner_.origin(connection); }

  /// Takes the reply, unless it is to be heard now, after those from end_delays().
  bool hold(ConnectionId connection, wire::Reply& reply);
  /// Returns the replies that were still on their way.
  std::vector<wire::Reply> end_delays(ConnectionId connection);

  wire::Micros next_due() const { return dues_.empty() ? wire::forever : dues_.begin()->first; }
  /// Sends one order that is due, or returns one reply.
  std::optional<std::pair<ConnectionId, wire::Reply>> release();

 private:
  struct Line {
    Conditions::ControlDelay delay;
    wire::DelayLine<wire::Order> orders = {};
    wire::DelayLine<wire::Reply> replies = {};
    /// How long after its time the last order left.
    wire::Micros overdue{};
    wire::Micros sent_at{};
    /// Whether a fault has been ordered since the last report.
    bool disturbed = false;
    bool gathering = false;
  };

  wire::Micros time_to_make_up(Line& line, const wire::TimeSpent& spent) const;

  Connections& inner_;
  const wire::Micros& now_;
  bool shared_cores_;
  std::unordered_map<ConnectionId, Line> lines_;
  /// One for each message that is held, and for some that no longer are.
  std::multimap<wire::Micros, ConnectionId> dues_;
};

}  // namespace chromesh::coordinator
