#pragma once

#include <optional>
#include <string>

#include "chromesh/coordinator/run/network.hpp"
#include "chromesh/coordinator/run/stats.hpp"
#include "chromesh/node/program/program.hpp"
#include "chromesh/protocol/message_log.hpp"

namespace chromesh::coordinator {

struct Job;

/// One active round, once every vertex in it has reported.
struct RoundRecord : Traffic {
  Round round;
  std::string_view stage;
  /// The vertex that stepped last, on the daemon that reported last. The simulator has none.
  std::optional<VertexId> slowest;
};

/// Watches a run, on the thread that called run(). Nothing that it does reaches a program.
class Observer {
 public:
  virtual ~Observer() = default;

  /// Called first, in this order. The arguments last until run() returns.
  virtual void prepare(const Job& /*job*/) {}
  virtual void begin(const Network& /*network*/, const Algorithm& /*algorithm*/) {}

  /// A round's events come after the round, by vertex ID and then in the order of emission.
  virtual void event(VertexId /*vertex*/, const Event& /*event*/) {}

  /// Follows the round's events.
  virtual void round(const RoundRecord& /*record*/) {}

  /// With RunOptions::record_messages, every message by round and then sender: from the simulator
  /// as it is sent, and from daemons after the last round.
  virtual void message(const MessageKey& /*key*/, const Bits& /*bits*/) {}

  /// One line about the deployment: a daemon joined, left or is missing.
  virtual void note(const std::string& /*line*/) {}

  /// One line that the user should see even in a quiet run.
  virtual void warning(const std::string& line) { note("warning: " + line); }

  /// One line about a fault that fired, or a daemon that died.
  virtual void fault(const std::string& line) { note(line); }
};

}  // namespace chromesh::coordinator
