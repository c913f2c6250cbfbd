#pragma once

#include <map>

#include "chromesh/node/daemon/transport.hpp"
#include "chromesh/protocol/control.hpp"

namespace chromesh::daemon {

/// Drops, copies, corrupts and delays encoded datagrams on their way to the socket.
class FaultInjector {
 public:
  /// What tells one datagram from all others. Its fate follows from this and the seed, and so
  /// depends neither on timing nor on where vertices are hosted.
  struct Identity {
    wire::LinkEnd from;
    wire::Turn turn = 0;
    bool is_request = false;
    std::uint32_t attempt = 0;
  };

  FaultInjector(std::uint64_t seed, Transport& transport, Incidents& incidents)
      : seed_(seed), transport_(transport), incidents_(incidents) {}

  void transmit(Local from, const wire::Endpoint& to, wire::ByteView bytes,
                const wire::LinkFaults& faults, const Identity& identity, Micros now);

  /// Sends the delayed datagrams whose time has come.
  void release(Micros now);
  Micros next_due() const { return held_.empty() ? wire::forever : held_.begin()->first; }

 private:
  struct Held {
    Local from = 0;
    wire::Endpoint to;
    wire::Bytes bytes;
  };

  std::uint64_t seed_;
  Transport& transport_;
  Incidents& incidents_;
  std::multimap<Micros, Held> held_;
};

}  // namespace chromesh::daemon
