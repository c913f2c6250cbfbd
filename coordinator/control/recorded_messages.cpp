#include "chromesh/coordinator/control/recorded_messages.hpp"

#include <algorithm>
#include <utility>

namespace chromesh::coordinator {

void RecordedMessages::add(wire::Seat seat, const wire::Recorded& piece) {
  std::vector<std::uint64_t>& words = open_[seat];
  if (piece.first_word == 0) words.clear();
  if (piece.first_word != words.size()) throw wire::ProtocolError("a gap in its recorded messages");
  words.insert(words.end(), piece.words.begin(), piece.words.end());
}

void RecordedMessages::close(wire::Seat seat, std::span<const VertexId> hosted) {
  auto entry = open_.extract(seat);
  if (entry.empty()) return;
  const MessageLog log(std::move(entry.mapped()));
  for (const std::size_t offset : log.offsets()) {
    if (!std::ranges::binary_search(hosted, log.key_at(offset).vertex)) {
      throw wire::ProtocolError("a message of a vertex that it does not host");
    }
  }
  closed_.insert(closed_.end(), log.words().begin(), log.words().end());
}

void RecordedMessages::hand_to(Observer& observer) {
  const MessageLog log(std::exchange(closed_, {}));
  for (const std::size_t offset : log.sorted_offsets()) {
    const LoggedMessage message = log.at(offset);
    observer.message(message.key, message.bits);
  }
}

}  // namespace chromesh::coordinator
