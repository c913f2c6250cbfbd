#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "chromesh/protocol/bytes.hpp"

namespace chromesh::coordinator {

/// A simulated clock, and what is to happen on it. What is due at one instant happens in the order
/// in which it was put down.
class Agenda {
 public:
  /// In a datagram, a reading of 0 means none.
  static constexpr wire::Micros start = std::chrono::seconds(1);

  wire::Micros now() const { return now_; }

  void at(wire::Micros due, std::function<void()> action) {
    const auto [instant, is_new] = instants_.try_emplace(std::max(due, now_));
    if (is_new) instant->second.swap(spare_);
    instant->second.push_back(std::move(action));
  }
  void after(wire::Micros delay, std::function<void()> action) {
    at(now_ + delay, std::move(action));
  }

  /// Jumps to the next entry, and carries it out; or to `latest`, if that comes first. There must
  /// be an entry.
  void step(wire::Micros latest) {
    if (next_ == current_.size()) {
      if (latest < instants_.begin()->first) {
        now_ = latest;
        return;
      }
      auto instant = instants_.extract(instants_.begin());
      now_ = instant.key();
      current_.clear();
      spare_ = std::exchange(current_, std::move(instant.mapped()));
      next_ = 0;
    }
    std::exchange(current_[next_++], nullptr)();
  }

 private:
  using Actions = std::vector<std::function<void()>>;

  wire::Micros now_ = start;
  std::map<wire::Micros, Actions> instants_;
  Actions current_;
  std::size_t next_ = 0;
  /// Kept for its memory.
  Actions spare_;
};

}  // namespace chromesh::coordinator
