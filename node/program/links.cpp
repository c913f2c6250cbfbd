#include "chromesh/node/program/links.hpp"

#include <algorithm>

namespace chromesh {

Bits& Links::queue(Port port) {
  std::uint32_t& place = queue_of_.at(raw(port));
  if (place == 0) {
    if (queues_.empty()) queues_.reserve(std::min<std::size_t>(queue_of_.size(), 8));
    queues_.emplace_back().port = port;
    place = static_cast<std::uint32_t>(queues_.size());
  }
  return queues_[place - 1].bits;
}

void Links::flush(Step& step) {
  std::uint32_t kept = 0;
  for (Queue& queue : queues_) {
    const std::size_t count =
        std::min<std::size_t>(queue.bits.size() - queue.sent_bits, room(cap_bits_));
    Bits message;
    message.append(queue.sent_bits > 0 ? 1 : 0, Reassembler::header_bits);
    message.append(queue.bits, queue.sent_bits, count);
    step.send(queue.port, std::move(message));

    queue.sent_bits += count;
    const bool drained = queue.sent_bits == queue.bits.size();
    queue_of_[raw(queue.port)] = drained ? 0 : kept + 1;
    if (!drained) queues_[kept++] = std::move(queue);
  }
  queues_.resize(kept);
  if (kept > 0) {
    step.wake_at(step.round().next());
  } else {
    clear();
  }
}

void Links::clear() {
  for (const Queue& queue : queues_) queue_of_[raw(queue.port)] = 0;
  // Most vertices are silent most of the time, so the memory goes back too.
  queues_ = std::vector<Queue>();
}

std::unique_ptr<Reassembler::Remainders> Reassembler::take_remainders(Round round) {
  if (remainders_ && remainders_->round.next() != round) remainders_.reset();
  return std::move(remainders_);
}

std::pair<const Bits*, std::size_t> Reassembler::join(const Message& message, Remainders* earlier) {
  if (message.bits.empty()) return {nullptr, 0};
  if (message.bits.read(0, header_bits) == 0) return {&message.bits, header_bits};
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
