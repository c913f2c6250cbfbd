#pragma once

#include "chromesh/protocol/control.hpp"

namespace chromesh::coordinator {

/// What happens to a simulated cluster apart from its fault plan. As it stands it is the world of
/// mode `virtual`: nothing breaks, and waits are fixed. Tests override it.
class World {
 public:
  virtual ~World() = default;

  enum class Role { coordinator, daemon };
  enum class Wait { datagram, control_message, dial, notice_of_closure, restart };

  virtual wire::Micros time_for(Wait wait) {
    if (wait == Wait::control_message) return std::chrono::microseconds(100);
    return wait == Wait::restart ? std::chrono::milliseconds(20) : wire::Micros{};
  }

  /// Asked before each send, and each write to a journal.
  virtual bool kills(Role /*role*/) { return false; }
  /// How much is left of the write in which a process was killed.
  virtual std::size_t tear(std::size_t bytes) { return bytes; }
  /// Asked before each reply.
  virtual bool breaks_connection() { return false; }
  /// A process has died, and has left this journal, which may be empty.
  virtual void died(Role /*role*/, wire::Bytes& /*journal*/) {}
  virtual void coordinator_starts() {}
  virtual void ended(wire::Micros /*elapsed*/, const wire::Bytes& /*coordinator_journal*/) {}

  /// These see each message as it arrives.
  virtual void carry(wire::Order& /*order*/) {}
  virtual void carry(wire::Reply& /*reply*/) {}

  /// Where, and after how long, further copies of a datagram turn up.
  using Strays = std::vector<std::pair<wire::Endpoint, wire::Micros>>;
  virtual Strays strays(const wire::Endpoint& /*to*/) { return {}; }
};

}  // namespace chromesh::coordinator
