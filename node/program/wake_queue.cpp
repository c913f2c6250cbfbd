#include "chromesh/node/program/wake_queue.hpp"

#include <numeric>
#include <utility>

#include "chromesh/node/program/radix_sort.hpp"

namespace chromesh {

WakeQueue::WakeQueue(std::uint32_t sleepers)
    : requests_(sleepers, first_round), listings_(sleepers) {
  std::vector<std::uint32_t>& all = listed_[first_round];
  all.resize(sleepers);
  std::iota(all.begin(), all.end(), 0U);
}

void WakeQueue::set(std::uint32_t sleeper, Round round) {
  Round& request = requests_[sleeper];
  if (request == round) return;
  request = round;
  if (round == never) return;
  Shortcut& shortcut = shortcuts_[round.tick % shortcuts_.size()];
  if (shortcut.round != round) shortcut = {round, &list_of(round)};
  shortcut.sleepers->push_back(sleeper);
  if (++listings_ > 4 * requests_.size() + 64) relist();
}

std::vector<std::uint32_t>& WakeQueue::list_of(Round round) {
  const auto place = listed_.lower_bound(round);
  if (place != listed_.end() && place->first == round) return place->second;
  if (!spare_) return listed_.try_emplace(place, round)->second;
  spare_.key() = round;
  spare_.mapped().clear();
  return listed_.insert(place, std::exchange(spare_, {}))->second;
}

void WakeQueue::relist() {
  listed_.clear();
  shortcuts_ = {};
  listings_ = 0;
  for (std::uint32_t sleeper = 0; sleeper < requests_.size(); ++sleeper)
    set(sleeper, std::exchange(requests_[sleeper], never));
}

void WakeQueue::drop_first() {
  shortcuts_[listed_.begin()->first.tick % shortcuts_.size()] = {};
  listings_ -= listed_.begin()->second.size();
  spare_ = listed_.extract(listed_.begin());
  if (spare_.mapped().capacity() > 64) spare_ = {};
}

Round WakeQueue::earliest() {
  while (!listed_.empty()) {
    auto& [round, sleepers] = *listed_.begin();
    for (; !sleepers.empty() && requests_[sleepers.back()] != round; --listings_)
      sleepers.pop_back();
    if (!sleepers.empty()) return round;
    drop_first();
  }
  return never;
}

void WakeQueue::take(Round round, std::vector<std::uint32_t>& sleepers) {
  sleepers.clear();
  if (earliest() != round) return;
  const std::vector<std::uint32_t>& listed = listed_.begin()->second;
  for (std::size_t index = 0; index < listed.size(); ++index) {
    if (index + 16 < listed.size()) prefetch(listed[index + 16]);
    const std::uint32_t sleeper = listed[index];
    if (requests_[sleeper] != round) continue;
    requests_[sleeper] = never;
    sleepers.push_back(sleeper);
  }
  drop_first();
  radix_sort(sleepers, scratch_, static_cast<std::uint32_t>(requests_.size()), std::identity{});
}

}  // namespace chromesh
