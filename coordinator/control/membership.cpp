#include "chromesh/coordinator/control/membership.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/control/builds.hpp"
#include "chromesh/protocol/version.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {

using wire::Memory;

namespace {

std::string retirement(wire::Seat seat) {
  return fmt::format("seat {} was given up for lost, and the run has gone on without it", seat);
}

}  // namespace

Membership::Membership(const Job& job, const Placement& placement, Assignments& assignments,
                       Connections& connections, Observer& observer, bool remote)
    : job_(job),
      placement_(placement),
      assignments_(assignments),
      connections_(connections),
      observer_(observer),
      remote_(remote),
      seats_(placement.seats()) {}

std::optional<wire::Seat> Membership::seat_of(ConnectionId connection) const {
  const auto found = seat_by_connection_.find(connection);
  return found == seat_by_connection_.end() ? std::nullopt : std::optional(found->second);
}

// A seat that was never taken comes first: whoever left another may be on the way back.
std::optional<wire::Seat> Membership::free_seat() const {
  std::optional<wire::Seat> left;
  for (wire::Seat seat = 0; seat < seats_.size(); ++seat) {
    const State& state = seats_[seat];
    if (state.connection || state.reported_steps > 0 || state.retired) continue;
    if (!state.ever_taken) return seat;
    if (!left) left = seat;
  }
  return left;
}

std::string Membership::objection(const wire::Hello& hello, std::optional<wire::Seat> seat) const {
  if (std::string reason = build_objection(hello); !reason.empty()) return reason;
  if (!hello.seat && placement_.by_hosts() && remote_) {
    return fmt::format(
        "the topology places vertices on hosts, so each daemon needs its --seat: "
        "its host's position in that list, from 0 to {}",
        seats_.size() - 1);
  }
  if (!seat) return fmt::format("none of the {} seats is free for a new daemon", seats_.size());
  if (*seat >= seats_.size()) {
    return fmt::format("there is no seat {}: the run has {}, from 0", *seat, seats_.size());
  }
  if (seats_[*seat].retired) return retirement(*seat);
  if (hello.memory == Memory::none && seats_[*seat].reported_steps > 0) {
    return fmt::format(
        "seat {} is under way, and only a daemon with its journal can take it; "
        "daemons keep one with --state-dir",
        *seat);
  }
  return {};
}

std::string Membership::newcomer(ConnectionId connection, std::optional<wire::Seat> seat) const {
  const std::string origin = connections_.origin(connection);
  return (seat && *seat < seats_.size() ? placement_.label(*seat) : "a daemon") +
         (origin.empty() ? "" : " from " + origin);
}

void Membership::admit(ConnectionId connection, const wire::Hello& hello, wire::Turn latest_turn) {
  const std::optional<wire::Seat> seat = hello.seat ? hello.seat : free_seat();
  if (const std::string reason = objection(hello, seat); !reason.empty()) {
    return refuse(connection, reason, hello.seat);
  }
  if (may_differ(job_.entry, hello) && other_executables_.insert(hello.executable).second) {
    observer_.warning(fmt::format(
        "{} runs executable {}, and the coordinator '{}'; unless both were built from the "
        "same source of {}, the result is not to be trusted",
        newcomer(connection, seat), quote(hello.executable), executable_id(), job_.entry.name));
  }
  State& state = seats_[*seat];
  // The earlier connection may be dead without anyone having noticed, so the later one wins.
  if (const std::optional<ConnectionId> earlier = state.connection) {
    vacate(*seat);
    using Kind = wire::FarewellKind;
    connections_.send(*earlier,
                      wire::Farewell{state.reported_steps == 0 ? Kind::displaced : Kind::refused,
                                     fmt::format("another daemon took seat {}", *seat)});
    connections_.hang_up(*earlier);
  }
  if (state.ever_taken && hello.memory != Memory::live) ++restarts_;
  state.ever_taken = true;
  state.connection = connection;
  seat_by_connection_[connection] = *seat;

  wire::Assignment assignment = assignments_.assignment(*seat);
  assignment.reported_steps = state.reported_steps;
  assignment.latest_turn = latest_turn;
  assignment.record_events = observer_.wants_events();
  connections_.send(connection, std::move(assignment));
}

void Membership::refuse(ConnectionId connection, const std::string& reason,
                        std::optional<wire::Seat> wanted) {
  ++refusals_;
  last_refusal_ = fmt::format("refused {}: {}", newcomer(connection, wanted), reason);
  observer_.note(last_refusal_);
  connections_.send(connection, wire::Farewell{wire::FarewellKind::refused, reason});
  connections_.hang_up(connection);
}

void Membership::vacate(wire::Seat seat) {
  State& state = seats_[seat];
  if (state.connection) seat_by_connection_.erase(*state.connection);
  state.connection.reset();
  state.ready = false;
}

void Membership::make_ready(wire::Seat seat, const wire::Ready& ready, wire::Micros now) {
  State& state = seats_[seat];
  assignments_.locate(seat, ready);
  state.ready = true;
  const bool links_connected = located_ == seats_.size();
  const bool returned = std::exchange(state.located, true);
  if (!returned) ++located_;
  if (returned || remote_) {
    observer_.note(fmt::format("{} {} from {}", placement_.label(seat),
                               returned ? "is back" : "joined", ready.endpoints[0].text()));
  }

  if (!state.lost.ends.empty()) send(seat, state.lost);
  if (!links_connected) return connect_links();
  for (auto& [other, moved] : assignments_.moves(seat)) send(other, std::move(moved));
  send(seat, assignments_.addresses(seat));
  for (const Cut& cut : state.cuts) send_cut(seat, cut, now);
  deliver_faults(seat);
  for (auto open = questions_.lower_bound({seat, {}});
       open != questions_.end() && open->first == seat; ++open) {
    send(seat, open->second);
  }
  if (state.order) send(seat, *state.order);
}

void Membership::connect_links() {
  if (located_ < seats_.size()) return;
  for (wire::Seat seat = 0; seat < seats_.size(); ++seat) send(seat, assignments_.addresses(seat));
}

void Membership::retire(wire::Seat seat) {
  State& state = seats_[seat];
  state.retired = true;
  settle(seat);
  std::erase_if(questions_, [&](const auto& question) { return question.first == seat; });
  if (const std::optional<ConnectionId> connection = state.connection) {
    vacate(seat);
    connections_.send(*connection, wire::Farewell{wire::FarewellKind::refused, retirement(seat)});
    connections_.hang_up(*connection);
  }
  if (std::exchange(state.located, true)) return;
  ++located_;
  connect_links();
}

void Membership::lose_links(wire::Seat seat, const std::vector<wire::LinkEnd>& ends) {
  std::vector<wire::LinkEnd>& all = seats_[seat].lost.ends;
  all.insert(all.end(), ends.begin(), ends.end());
  send(seat, wire::LostLinks{ends});
}

bool Membership::all_ready() const {
  return std::ranges::all_of(seats_,
                             [](const State& state) { return state.ready || state.retired; });
}

void Membership::send(wire::Seat seat, const wire::Order& order) {
  if (seats_[seat].ready) connections_.send(*seats_[seat].connection, order);
}

void Membership::order(wire::Seat seat, wire::Order order) {
  if (retired(seat)) return;
  send(seat, order);
  if (!owes(seat)) ++owing_;
  seats_[seat].order = std::move(order);
}

void Membership::ask(wire::Seat seat, const wire::ListRequest& question) {
  if (!retired(seat) && questions_.emplace(seat, question).second) send(seat, question);
}

bool Membership::is_asked(wire::Seat seat) const {
  const auto open = questions_.lower_bound({seat, {}});
  return open != questions_.end() && open->first == seat;
}

void Membership::settle(wire::Seat seat) {
  if (owes(seat)) --owing_;
  seats_[seat].order.reset();
}

void Membership::inject(wire::Seat seat, wire::Fault fault, wire::Micros now) {
  State& state = seats_[seat];
  if (fault.kind == wire::FaultKind::cut) {
    state.cuts.push_back(
        {now + std::min(fault.duration, wire::forever - now), std::move(fault.ends)});
    send_cut(seat, state.cuts.back(), now);
  } else {
    state.undelivered.push_back(std::move(fault));
    deliver_faults(seat);
  }
}

void Membership::send_cut(wire::Seat seat, const Cut& cut, wire::Micros now) {
  if (cut.until <= now) return;
  send(seat, wire::Fault{wire::FaultKind::cut, cut.until - now, cut.ends});
}

void Membership::deliver_faults(wire::Seat seat) {
  State& state = seats_[seat];
  auto next = state.undelivered.begin();
  for (; next != state.undelivered.end() && state.ready; ++next) {
    send(seat, *next);
    // Whatever follows a crash is for the daemon that comes next.
    if (next->kind == wire::FaultKind::crash) state.ready = false;
  }
  state.undelivered.erase(state.undelivered.begin(), next);
}

void Membership::dismiss_all(const wire::Farewell& farewell) {
  for (wire::Seat seat = 0; seat < seats_.size(); ++seat) {
    const std::optional<ConnectionId> connection = seats_[seat].connection;
    if (!connection) continue;
    vacate(seat);
    connections_.send(*connection, farewell);
    connections_.hang_up(*connection);
  }
}

void Membership::write(RunStats& stats) const {
  stats.daemons = placement_.seats();
  stats.cut_edges = placement_.cut_edges();
  stats.restarts = restarts_;
  for (wire::Seat seat = 0; seat < seats_.size(); ++seat) {
    if (retired(seat)) stats.lost_daemons.push_back(seat);
  }
  stats.rejected_connections += refusals_;
}

}  // namespace chromesh::coordinator
