#pragma once

#include <map>

#include "chromesh/node/daemon/transport.hpp"
#include "chromesh/protocol/datagram.hpp"

namespace chromesh::daemon {

/// Encodes datagrams, and queues, drops, copies, corrupts and delays them on their way to the
/// socket.
class FaultInjector {
 public:
  /// One direction of a link.
  struct Route {
    Local socket;
    wire::LinkEnd from;
    /// Among the daemon's links.
    std::uint32_t link;
    const wire::LinkSetup& setup;
    const wire::Endpoint& to;
  };

  FaultInjector(const wire::Assignment& assignment, Transport& transport, Incidents& incidents)
      : seed_(assignment.fault_seed),
        faults_(assignment.link_faults),
        transport_(transport),
        incidents_(incidents) {}

  const wire::LinkFaults& faults(const wire::LinkSetup& setup) const {
    return faults_[setup.faults];
  }

  /// The dice follow from the seed, the link, the turn and the attempt, and so depend neither on
  /// timing nor on where vertices are hosted. The datagram enters the link after `lag`.
  void transmit(const Route& route, wire::Datagram& datagram, std::uint32_t attempt, Micros now,
                Micros lag);

  /// Sends the delayed datagrams whose time has come.
  void release(Micros now);
  Micros next_due() const { return held_.empty() ? wire::forever : held_.begin()->first; }

 private:
  class Dice;

  struct Held {
    Local from = 0;
    wire::Endpoint to;
    wire::Bytes bytes;
  };

  struct LinkState {
    Micros busy_until{};
    std::optional<bool> in_burst;
  };

  LinkState& state_of(const Route& route);
  bool lost_in_burst(const Route& route, Dice& dice);
  Micros time_in_queue(const Route& route, std::size_t bytes, Micros now);

  std::uint64_t seed_;
  std::vector<wire::LinkFaults> faults_;
  Transport& transport_;
  Incidents& incidents_;
  wire::Bytes encoded_;
  std::multimap<Micros, Held> held_;
  /// Empty unless links have bursts or a rate.
  std::vector<LinkState> states_;
};

}  // namespace chromesh::daemon
