#include "chromesh/coordinator/control/log_merger.hpp"

namespace chromesh::coordinator {

LogMerger::LogMerger(const Placement& placement, Observer& observer)
    : placement_(placement), observer_(observer), logs_(placement.seats()) {
  for (const Log& log : logs_) reached_.insert(log.reached);
}

void LogMerger::begin(wire::Seat seat, std::uint64_t bytes) {
  logs_[seat].size = bytes;
  if (bytes == 0) return end(seat);
  if (logs_[seat].reached != never) idle_.insert(seat);
}

void LogMerger::add(wire::Seat seat, const wire::LogPiece& piece) {
  Log& log = logs_[seat];
  if (piece.offset != log.fetched || piece.bytes.empty() ||
      piece.bytes.size() > log.size - log.fetched) {
    throw wire::ProtocolError("a piece of its log that was not asked for");
  }
  log.fetched += piece.bytes.size();
  wire::append(log.rest, piece.bytes);
  wire::ByteView rest = log.rest;
  Round reached = log.reached;
  for (std::uint32_t size = 0; rest.size() >= sizeof size;
       rest = rest.subspan(sizeof size + size)) {
    size = wire::number_at<std::uint32_t>(rest, 0);
    if (rest.size() - sizeof size < size) break;
    wire::LogEntry entry = wire::decode_log_entry(rest.subspan(sizeof size, size));
    if (entry.round < reached || entry.round >= never)
      throw wire::ProtocolError("a log out of order");
    reached = entry.round;
    take(seat, std::move(entry));
  }
  log.rest = wire::Bytes(rest.begin(), rest.end());
  if (log.fetched < log.size) {
    idle_.insert(seat);
    return move_on(log, reached);
  }
  if (!log.rest.empty()) throw wire::ProtocolError("a log that ends in the middle of an entry");
  end(seat);
}

void LogMerger::take(wire::Seat seat, wire::LogEntry entry) {
  wire::LogEntry& round = waiting_[entry.round];
  for (const wire::VertexEvent& event : entry.events) {
    placement_.check_hosts(seat, event.vertex);
    round.events.push_back(event);
  }
  for (wire::Delivery& message : entry.messages) {
    placement_.check_hosts(seat, message.end.vertex);
    round.messages.push_back(std::move(message));
  }
}

void LogMerger::end(wire::Seat seat) {
  idle_.erase(seat);
  move_on(logs_[seat], never);
}

void LogMerger::move_on(Log& log, Round reached) {
  reached_.erase(reached_.find(log.reached));
  reached_.insert(reached);
  log.reached_before = std::exchange(log.reached, reached);
  while (!waiting_.empty() && waiting_.begin()->first < *reached_.begin()) {
    auto& [round, entry] = *waiting_.begin();
    std::ranges::stable_sort(entry.events, {}, &wire::VertexEvent::vertex);
    std::ranges::stable_sort(entry.messages, {},
                             [](const wire::Delivery& message) { return message.end.vertex; });
    show(round, entry, observer_);
    waiting_.erase(waiting_.begin());
  }
}

std::vector<std::pair<wire::Seat, wire::Fetch>> LogMerger::take_fetches() {
  constexpr std::uint32_t bytes_of_all_pieces = 1 << 21;
  std::vector<std::pair<wire::Seat, wire::Fetch>> fetches;
  std::erase_if(idle_, [&](wire::Seat seat) {
    if (logs_[seat].reached_before > *reached_.begin()) return false;
    fetches.push_back(
        {seat,
         {logs_[seat].fetched, std::max(bytes_of_all_pieces / placement_.seats(), 1U << 13)}});
    return true;
  });
  return fetches;
}

}  // namespace chromesh::coordinator
