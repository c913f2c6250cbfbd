#pragma once

#include <list>
#include <utility>

#include "chromesh/protocol/bytes.hpp"

namespace chromesh::daemon {

/// Holds control messages back, in order, as a slow connection would.
template <class Message>
class DelayLine {
 public:
  void push(wire::Micros due, Message message) { held_.emplace_back(due, std::move(message)); }
  bool empty() const { return held_.empty(); }
  wire::Micros next_due() const { return empty() ? wire::forever : held_.front().first; }
  void clear() { held_.clear(); }

  Message pop() {
    Message first = std::move(held_.front().second);
    held_.pop_front();
    return first;
  }

 private:
  std::list<std::pair<wire::Micros, Message>> held_;
};

}  // namespace chromesh::daemon
