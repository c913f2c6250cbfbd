#include "chromesh/protocol/message_log.hpp"

#include <algorithm>

#include "chromesh/protocol/bytes.hpp"

namespace chromesh {
namespace {

// Slot, tick, vertex and port, and the size in bits. The payload's words follow.
constexpr std::size_t header_words = 4;

}  // namespace

MessageLog::MessageLog(std::vector<std::uint64_t> words) : words_(std::move(words)) {
  for (std::size_t offset = 0; offset < words_.size(); offset = after(offset)) {
    const std::size_t left = words_.size() - offset;
    if (left < header_words || words_[offset + 3] > (left - header_words) * 64) {
      throw wire::ProtocolError("a log that ends in the middle of a message");
    }
  }
}

void MessageLog::add(const MessageKey& key, const Bits& bits) {
  words_.insert(words_.end(), {key.round.slot, key.round.tick,
                               std::uint64_t{raw(key.vertex)} << 32 | raw(key.port), bits.size()});
  words_.insert(words_.end(), bits.words().begin(), bits.words().end());
}

std::vector<std::size_t> MessageLog::offsets() const {
  std::vector<std::size_t> all;
  for (std::size_t offset = 0; offset < words_.size(); offset = after(offset))
    all.push_back(offset);
  return all;
}

std::vector<std::size_t> MessageLog::sorted_offsets() const {
  std::vector<std::size_t> all = offsets();
  std::ranges::stable_sort(all, {}, [&](std::size_t offset) { return key_at(offset); });
  return all;
}

LoggedMessage MessageLog::at(std::size_t offset) const {
  const auto payload = std::span(words_).subspan(offset + header_words);
  return {key_at(offset), Bits::from_bytes(wire::bytes_of(payload), words_[offset + 3])};
}

std::vector<LoggedMessage> MessageLog::sorted() const {
  std::vector<LoggedMessage> messages;
  for (const std::size_t offset : sorted_offsets()) messages.push_back(at(offset));
  return messages;
}

MessageKey MessageLog::key_at(std::size_t offset) const {
  const std::uint64_t place = words_[offset + 2];
  return {{words_[offset], words_[offset + 1]},
          VertexId{static_cast<std::uint32_t>(place >> 32)},
          Port{static_cast<std::uint32_t>(place)}};
}

std::size_t MessageLog::after(std::size_t offset) const {
  return offset + header_words + (words_[offset + 3] + 63) / 64;
}

}  // namespace chromesh
