#pragma once

#include <algorithm>
#include <functional>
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
    entries_.push_back({std::max(due, now_), ++numbered_, std::move(action)});
    std::ranges::push_heap(entries_, later);
  }
  void after(wire::Micros delay, std::function<void()> action) {
    at(now_ + delay, std::move(action));
  }

  /// Jumps to the next entry, and carries it out. There must be one.
  void step() {
    std::ranges::pop_heap(entries_, later);
    const Entry next = std::move(entries_.back());
    entries_.pop_back();
    now_ = next.due;
    next.action();
  }

 private:
  struct Entry {
    wire::Micros due;
    std::uint64_t number;
    std::function<void()> action;
  };

  static constexpr auto later = [](const Entry& a, const Entry& b) {
    return a.due != b.due ? a.due > b.due : a.number > b.number;
  };

  wire::Micros now_ = start;
  std::uint64_t numbered_ = 0;
  std::vector<Entry> entries_;
};

}  // namespace chromesh::coordinator
