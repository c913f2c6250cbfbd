// What the controller says of a run that is still going.
#include <fmt/format.h>

#include "chromesh/coordinator/control/controller.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

constexpr wire::Micros status_interval = std::chrono::seconds(5);

}  // namespace

void Controller::handle(wire::Seat seat, wire::Waiting& waiting) {
  for (const wire::LinkEnd& end : waiting.ends) diagnosis_.check_link(end);
  if (waiting.asked) return hear_answer(seat, waiting);
  if (waiting.turn == turn_) complaints_[seat] = std::move(waiting);
}

// Daemons that say nothing come first: the others may only be waiting for them.
std::vector<std::string> Controller::describe_waits() const {
  if (phase_ == Phase::joining) return {diagnosis_.absent_daemons()};
  ShortList waits;
  const auto complains = [&](wire::Seat seat) {
    return membership_.ready(seat) && complaints_.contains(seat);
  };
  for (wire::Seat seat = 0; seat < placement_.seats(); ++seat) {
    const bool is_due =
        membership_.owes(seat) || membership_.is_asked(seat) ||
        (phase_ == Phase::pausing && !membership_.ready(seat) && !membership_.retired(seat));
    if (complains(seat) || !is_due) continue;
    waits.add([&] {
      return placement_.label(seat) +
             (membership_.ready(seat) ? " has not answered" : " is not connected");
    });
  }
  for (const auto& [seat, waiting] : complaints_) {
    if (!complains(seat) || !membership_.owes(seat)) continue;
    for (const wire::LinkEnd& end : waiting.ends) {
      waits.add([&] { return diagnosis_.wait_on(end, phase_ == Phase::probing); });
    }
    if (!waiting.ends.empty()) continue;
    waits.add([&, label = placement_.label(seat), messages = waiting.messages] {
      return label + " waits for " + count_of(messages, "message");
    });
  }
  return waits.lines();
}

wire::Status Controller::status() {
  constexpr std::array phases{"joining", "probing", "running", "gathering", "gathering", "done"};
  const RunStats& stats = result_.stats();
  const bool began = turn_ > wire::probe_turn;
  const double lately = wire::seconds(now_ - marks_[0].at);
  return {.phase = phases.at(static_cast<std::size_t>(phase_)),
          .round = began ? job_.algorithm->round_number(barrier_.round()) : "",
          .stage = std::string(began ? job_.history->stage(barrier_.round()) : ""),
          .active_rounds = stats.active_rounds,
          .messages = stats.messages,
          .rounds_per_second =
              lately > 0 ? static_cast<double>(stats.active_rounds - marks_[0].rounds) / lately : 0,
          .running = now_ - created_at_,
          .waited = now_ - phase_began_at_,
          .daemons = placement_.seats(),
          .connected = membership_.connected(),
          .waiting_for = describe_waits()};
}

void Controller::show_status() {
  if (!options_.remote || now_ - marks_[1].at < status_interval) return;
  marks_ = {marks_[1], {now_, result_.stats().active_rounds}};
  // While daemons join, the reminders say as much.
  if (phase_ != Phase::joining) observer_.status(status());
}

}  // namespace chromesh::coordinator
