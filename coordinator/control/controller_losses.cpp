// With --on-loss continue: finding what is gone for good, and going on without it.
#include <fmt/format.h>

#include "chromesh/coordinator/control/controller.hpp"

namespace chromesh::coordinator {
namespace {

/// A daemon that has come back starts its waits anew, so each return allows one more inquiry that
/// finds nothing. One that keeps crashing must not hold the run for ever.
constexpr int most_vain_inquiries = 16;

}  // namespace

bool Controller::bear_loss(wire::Seat seat, const std::string& how) {
  if (membership_.retired(seat)) return true;
  return job_.options.continue_on_loss && !stopped_ && declare({{seat}}, how);
}

bool Controller::look_for_losses() {
  if (!job_.options.continue_on_loss) return false;
  if (inquiry_) return close_inquiry();
  if (phase_ == Phase::running || phase_ == Phase::probing) {
    inquiry_.emplace();
    waited_ = {};
    for (wire::Seat seat = 0; seat < placement_.seats(); ++seat) {
      if (membership_.retired(seat)) continue;
      inquiry_->unanswered.insert(seat);
      inquire(seat);
    }
    return true;
  }
  wire::LossRecord loss;
  for (wire::Seat seat = 0; seat < placement_.seats(); ++seat) {
    const bool silent = phase_ == Phase::joining   ? !membership_.located(seat)
                        : phase_ == Phase::pausing ? !membership_.ready(seat)
                                                   : membership_.owes(seat);
    if (silent && !membership_.retired(seat)) loss.seats.push_back(seat);
  }
  return declare(std::move(loss), phase_ == Phase::joining ? "never joined" : "stayed silent");
}

// A daemon starts to wait on a link some time after the round has opened.
void Controller::inquire(wire::Seat seat) {
  membership_.send(seat, wire::Inquiry{options_.timeout / 2});
}

void Controller::hear_answer(wire::Seat seat, const wire::Waiting& waiting) {
  if (!inquiry_ || inquiry_->unanswered.erase(seat) == 0) return;
  for (const wire::LinkEnd& end : waiting.ends) {
    placement_.check_hosts(seat, end.vertex);
    if (waiting.turn == turn_) inquiry_->awaited.push_back(end);
  }
  if (inquiry_->unanswered.empty() && !close_inquiry()) time_out();
}

// A daemon that nobody has been waiting for has not been silent for long, as far as is known.
bool Controller::close_inquiry() {
  const Inquiry inquiry = *std::exchange(inquiry_, {});
  std::set<wire::Seat> seats;
  for (const wire::Seat seat : inquiry.unanswered) {
    if (membership_.owes(seat) || membership_.is_asked(seat)) seats.insert(seat);
  }
  wire::LossRecord loss;
  for (const wire::LinkEnd& end : inquiry.awaited) {
    if (!membership_.owes(placement_.seat_of(end.vertex))) continue;
    const wire::Seat sender =
        placement_.seat_of(job_.network.far_ends(end.vertex)[raw(end.port)].vertex);
    if (inquiry.unanswered.contains(sender)) {
      seats.insert(sender);
    } else {
      loss.links.push_back(end);
    }
  }
  loss.seats.assign(seats.begin(), seats.end());
  waited_ = {};
  if (loss.seats.empty() && loss.links.empty()) {
    return ++vain_inquiries_ <= std::min(1 + returns_, most_vain_inquiries);
  }
  return declare(std::move(loss), "stayed silent");
}

bool Controller::declare(wire::LossRecord loss, const std::string& how) {
  std::uint32_t left = 0;
  for (wire::Seat seat = 0; seat < placement_.seats(); ++seat)
    left += membership_.retired(seat) ? 0U : 1U;
  if (loss.seats.size() == left || (loss.seats.empty() && loss.links.empty())) return false;

  ShortList lost;
  for (const wire::Seat seat : loss.seats) lost.add([&] { return placement_.label(seat); });
  std::set<std::uint32_t> edges;
  for (const auto& [vertex, port] : loss.links) {
    if (!edges.insert(job_.network.edges(vertex)[raw(port)]).second) continue;
    const std::string link = job_.network.label(vertex) + " - " +
                             job_.network.label(job_.network.far_ends(vertex)[raw(port)].vertex);
    lost.add([&] { return "link " + link; });
  }
  observer_.warning(fmt::format("{}{} {}; going on without {}", whereabouts(), lost.join(", "), how,
                                lost.size() == 1 ? "it" : "them"));
  // Before a resume, daemons may have stepped in one more round than the journal has.
  if (phase_ == Phase::joining && journal_.resumed()) reopened_ = has_next_round();
  loss.in_open_round = phase_ == Phase::running || reopened_;
  journal_.append(loss);
  remove(loss);
  waited_ = {};
  return true;
}

void Controller::remove(const wire::LossRecord& loss) {
  const Network& network = job_.network;
  const Round next = barrier_.round().next();
  std::map<wire::Seat, std::vector<wire::LinkEnd>> ends;
  const auto tell_ends = [&](std::uint32_t edge) {
    for (const auto& [vertex, port] : network.ends_of(edge))
      ends[placement_.seat_of(vertex)].push_back({vertex, port});
  };
  for (const wire::Seat seat : loss.seats) {
    if (seat >= placement_.seats()) throw wire::ProtocolError("the loss of no seat");
    for (const VertexId vertex : placement_.hosted(seat)) {
      job_.history->lose_vertex(vertex, next);
      for (const std::uint32_t edge : network.edges(vertex)) tell_ends(edge);
    }
    membership_.retire(seat);
    work_.retire(seat);
    if (phase_ == Phase::gathering) give_up(seat);
    if (inquiry_) inquiry_->unanswered.erase(seat);
  }
  for (const wire::LinkEnd& end : loss.links) {
    diagnosis_.check_link(end);
    job_.history->lose_link(network.edges(end.vertex)[raw(end.port)], next);
    tell_ends(network.edges(end.vertex)[raw(end.port)]);
  }
  for (const auto& [seat, own] : ends) membership_.lose_links(seat, own);
}

}  // namespace chromesh::coordinator
