#include "chromesh/coordinator/core/totals.hpp"

namespace chromesh::coordinator {
namespace {

Latency percentiles(std::vector<float> samples_ms) {
  if (samples_ms.empty()) return {};
  std::ranges::sort(samples_ms);
  const auto at = [&](std::size_t percent) {
    return double{samples_ms[(samples_ms.size() * percent + 99) / 100 - 1]};
  };
  return {at(50), at(90), at(99), at(100)};
}

}  // namespace

void Totals::add(const RoundRecord& record) {
  stats_.add(record.stage, record);
  latencies_ms_.push_back(static_cast<float>(record.round_seconds * 1e3));
  if (record.messages > 0) last_with_message_ = record.round;

  for (const auto& [vertex, event] : events_) {
    ++event_counts_[event.kind];
    observer_.event(vertex, event);
  }
  events_.clear();
  observer_.round(record);
}

void Totals::finish() {
  stats_.latency = percentiles(std::move(latencies_ms_));
  if (last_with_message_) stats_.rounds_exact = job_.algorithm->round_number(*last_with_message_);

  const std::vector<std::string> names = job_.algorithm->event_names();
  for (const std::string& name : names) stats_.events[name] = 0;
  for (const auto& [kind, count] : event_counts_) {
    stats_.events[kind < names.size() ? names[kind] : std::to_string(kind)] += count;
  }
}

}  // namespace chromesh::coordinator
