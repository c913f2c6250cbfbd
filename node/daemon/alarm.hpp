// Includes Asio: only for the files that drive sockets.
#pragma once

// Asio 1.22 uses std::exchange without including this.
#include <utility>

#include <asio/io_context.hpp>
#include <asio/steady_timer.hpp>

#include "chromesh/protocol/bytes.hpp"

namespace chromesh::daemon {

/// Wakes an event loop. One that rings early does no harm, so it is only ever moved forward.
class Alarm {
 public:
  explicit Alarm(asio::io_context& io) : timer_(io) {}

  void set(wire::Micros due) {
    if (due >= due_) return;
    due_ = due;
    timer_.expires_at(std::chrono::steady_clock::time_point(due));
    timer_.async_wait([this](std::error_code cancelled) {
      if (!cancelled) due_ = wire::forever;
    });
  }

 private:
  asio::steady_timer timer_;
  wire::Micros due_ = wire::forever;
};

}  // namespace chromesh::daemon
