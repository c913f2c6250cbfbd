#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "chromesh/node/daemon/transport.hpp"
#include "chromesh/protocol/control.hpp"

namespace chromesh::daemon {

/// When each vertex would have taken its steps if it had waited only for the messages that it
/// receives. These are logical clocks: a datagram carries its sender's, plus its time on the link.
class BarrierFreeClocks {
 public:
  explicit BarrierFreeClocks(std::size_t vertices) : clocks_(vertices) {}

  void arrive(Local vertex, wire::Turn turn, Micros at) {
    Micros& last = clocks_[vertex].arrived[turn % 2];
    last = std::max(last, at);
  }

  void step(Local vertex, wire::Turn turn, Micros duration) {
    auto& [arrived, sent] = clocks_[vertex];
    sent[(turn + 1) % 2] = std::max({sent[0], sent[1], arrived[turn % 2]}) + duration;
    latest_ = std::max(latest_, sent[(turn + 1) % 2]);
  }

  /// When the vertex sent its messages for that turn.
  Micros sent(Local vertex, wire::Turn turn) const { return clocks_[vertex].sent[turn % 2]; }
  Micros latest() const { return latest_; }

 private:
  /// By the parity of the turn. Clocks only advance, so what an earlier turn left does no harm.
  struct Clock {
    std::array<Micros, 2> arrived{};
    std::array<Micros, 2> sent{};
  };

  std::vector<Clock> clocks_;
  Micros latest_{};
};

}  // namespace chromesh::daemon
