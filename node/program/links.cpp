#include "chromesh/node/program/links.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace chromesh {
namespace {

constexpr std::uint32_t largest_scanned_degree = 16;

}  // namespace

Links::Links(std::uint32_t degree, std::uint32_t cap_bits)
    : queue_of_(degree > largest_scanned_degree ? degree : 0),
      degree_(degree),
      cap_bits_(cap_bits) {}

Bits& Links::queue(Port port) {
  if (raw(port) >= degree_) {
    throw std::out_of_range("there is no port " + std::to_string(raw(port)) + " among " +
                            std::to_string(degree_));
  }
  if (queue_of_.empty()) {
    for (Queue& queue : queues_) {
      if (queue.port == port) return queue.bits;
    }
  } else if (const std::uint32_t place = queue_of_[raw(port)]; place > 0) {
    return queues_[place - 1].bits;
  }
  if (queues_.empty()) queues_.reserve(std::min(degree_, largest_scanned_degree));
  Queue& added = queues_.emplace_back();
  added.port = port;
  added.bits.append(0, Reassembler::header_bits);
  note_place(port, queues_.size());
  return added.bits;
}

void Links::note_place(Port port, std::size_t place) {
  if (!queue_of_.empty()) queue_of_[raw(port)] = static_cast<std::uint32_t>(place);
}

Bits Links::take_message(Queue& queue) const {
  if (queue.sent_bits == 0 && queue.bits.size() <= cap_bits_) return std::move(queue.bits);
  Bits message;
  if (queue.sent_bits > 0) message.append(1, Reassembler::header_bits);
  const std::size_t count =
      std::min(queue.bits.size() - queue.sent_bits, cap_bits_ - message.size());
  message.append(queue.bits, queue.sent_bits, count);
  queue.sent_bits += count;
  return message;
}

void Links::flush(Step& step) {
  if (queues_.empty()) return;
  std::size_t kept = 0;
  for (Queue& queue : queues_) {
    step.send(queue.port, take_message(queue));
    const bool drained = queue.sent_bits == queue.bits.size();
    note_place(queue.port, drained ? 0 : kept + 1);
    if (!drained) queues_[kept++] = std::move(queue);
  }
  if (kept == 0) {
    // Most vertices are silent most of the time, so the memory goes back.
    queues_ = std::vector<Queue>();
    return;
  }
  queues_.resize(kept);
  step.wake_at(step.round().next());
}

void Links::reset(Port port) {
  degree_ = std::max(degree_, raw(port) + 1);
  if (!queue_of_.empty()) queue_of_.resize(degree_);
  note_place(port, 0);
  if (std::erase_if(queues_, [&](const Queue& queue) { return queue.port == port; }) == 0) return;
  for (std::size_t place = 0; place < queues_.size(); ++place)
    note_place(queues_[place].port, place + 1);
}

void Links::clear() {
  for (const Queue& queue : queues_) note_place(queue.port, 0);
  queues_ = std::vector<Queue>();
}

std::unique_ptr<Reassembler::Remainders> Reassembler::take_remainders(Round round) {
  if (remainders_->round.next() != round) remainders_.reset();
  return std::move(remainders_);
}

Reassembler::Stream Reassembler::join(const Message& message, Remainders* earlier) {
  if (earlier == nullptr) return {nullptr, 0};
  const auto found = earlier->by_port.find(message.port);
  if (found == earlier->by_port.end()) return {nullptr, 0};
  found->second.append(message.bits, header_bits, message.bits.size() - header_bits);
  return {&found->second, 0};
}

void Reassembler::keep(Port port, const Bits& stream, std::size_t offset, Round round) {
  if (!remainders_) remainders_ = std::make_unique<Remainders>(Remainders{round, {}});
  remainders_->by_port[port].append(stream, offset, stream.size() - offset);
}

}  // namespace chromesh
