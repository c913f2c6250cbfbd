#pragma once

#include <algorithm>
#include <list>
#include <utility>

#include "chromesh/protocol/bytes.hpp"

namespace chromesh::wire {

/// Holds control messages back, in order, as a slow connection would.
template <class Message>
class DelayLine {
 public:
  /// Returns when it will be due, which is not before those ahead of it.
  Micros push(Micros due, Message message) {
    if (!empty()) due = std::max(due, held_.back().first);
    return held_.emplace_back(due, std::move(message)).first;
  }
  bool empty() const { return held_.empty(); }
  Micros next_due() const { return empty() ? forever : held_.front().first; }
  void clear() { held_.clear(); }

  Message pop() {
    Message first = std::move(held_.front().second);
    held_.pop_front();
    return first;
  }

 private:
  std::list<std::pair<Micros, Message>> held_;
};

}  // namespace chromesh::wire
