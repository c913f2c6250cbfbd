#include "chromesh/coordinator/control/delayed_connections.hpp"

namespace chromesh::coordinator {

void DelayedConnections::slow_down(ConnectionId connection, Conditions::ControlDelay delay) {
  if (delay.orders + delay.replies > wire::Micros::zero())
    lines_.try_emplace(connection, Line{delay});
}

void DelayedConnections::send(ConnectionId connection, const wire::Order& order) {
  const auto found = lines_.find(connection);
  if (found == lines_.end() || std::holds_alternative<wire::Farewell>(order))
    return inner_.send(connection, order);
  Line& line = found->second;
  line.gathering = line.gathering || std::holds_alternative<wire::Gather>(order);
  if (!line.gathering) {
    dues_.emplace(line.orders.push(now_ + line.delay.orders, order), connection);
    return;
  }
  while (!line.orders.empty()) inner_.send(connection, line.orders.pop());
  inner_.send(connection, order);
}

void DelayedConnections::hang_up(ConnectionId connection) {
  lines_.erase(connection);
  inner_.hang_up(connection);
}

// Orders that are due at once leave one by one, and local daemons then queue for the cores. Neither
// is the planned network's doing, but neither cost anything if the daemon waited for messages.
wire::Micros DelayedConnections::time_to_make_up(Line& line, const wire::TimeSpent& spent) const {
  const auto less = [](wire::Micros whole, wire::Micros part) {
    return whole - std::min(part, whole);
  };
  const auto less_waiting = [&](wire::Micros whole) {
    return less(less(whole, spent.links), spent.resends);
  };
  wire::Micros lost = std::exchange(line.overdue, {});
  if (!std::exchange(line.disturbed, false) && shared_cores_)
    lost += less(less_waiting(now_ - line.sent_at), spent.computing);
  return less_waiting(lost);
}

// A daemon that fails exits, and its reason must not come after the news of that.
bool DelayedConnections::hold(ConnectionId connection, wire::Reply& reply) {
  const auto found = lines_.find(connection);
  if (found == lines_.end() || found->second.gathering || std::holds_alternative<Failure>(reply))
    return false;
  Line& line = found->second;
  wire::Micros delay = line.delay.replies;
  if (const auto* report = std::get_if<wire::Report>(&reply))
    delay -= std::min(time_to_make_up(line, report->spent), delay);
  dues_.emplace(line.replies.push(now_ + delay, std::move(reply)), connection);
  return true;
}

std::vector<wire::Reply> DelayedConnections::end_delays(ConnectionId connection) {
  std::vector<wire::Reply> replies;
  if (auto line = lines_.extract(connection)) {
    while (!line.mapped().replies.empty()) replies.push_back(line.mapped().replies.pop());
  }
  return replies;
}

std::optional<std::pair<ConnectionId, wire::Reply>> DelayedConnections::release() {
  if (next_due() > now_) return {};
  const auto [due, connection] = *dues_.begin();
  dues_.erase(dues_.begin());
  const auto found = lines_.find(connection);
  if (found == lines_.end()) return {};
  Line& line = found->second;
  if (line.replies.next_due() <= due) return std::pair(connection, line.replies.pop());
  if (line.orders.next_due() > due) return {};
  line.overdue = now_ - due;
  line.sent_at = now_;
  const wire::Order order = line.orders.pop();
  line.disturbed = line.disturbed || std::holds_alternative<wire::Fault>(order);
  inner_.send(connection, order);
  return {};
}

}  // namespace chromesh::coordinator
