#pragma once

#include <vector>

#include "chromesh/node/daemon/fault_injector.hpp"
#include "chromesh/node/daemon/round_trip.hpp"
#include "chromesh/protocol/datagram.hpp"

namespace chromesh::daemon {

/// Gets each round's messages across a daemon's links, whatever happens to datagrams. It does no
/// I/O and reads no clock.
///
/// Nothing is acknowledged. The coordinator tells a receiver which messages to expect, and the
/// receiver asks again for any that is overdue. A message for turn t is sent in turn t-1 and is
/// safe once turn t has closed, so two buffers for each direction of a link are enough.
class ReliableLinks {
 public:
  ReliableLinks(const wire::Assignment& assignment, Transport& transport, Incidents& incidents);

  /// These throw wire::ProtocolError for a vertex or a port that is not hosted here.
  Local local(VertexId vertex) const;
  void connect(wire::LinkEnd end, const wire::Endpoint& neighbor);
  void cut(wire::LinkEnd end, Micros until);

  std::size_t vertices() const { return ids_.size(); }
  VertexId id(Local vertex) const { return ids_[vertex]; }
  std::uint32_t degree(Local vertex) const { return first_[vertex + 1] - first_[vertex]; }

  /// Gives up on whatever is still awaited, and takes `turn` as the one to wait for.
  void begin(wire::Turn turn);

  /// The turn's message on a port, if it has come.
  const Bits* message(Local vertex, Port port);

  /// Starts waiting for the turn's message on a port. False if it has come already.
  bool await(Local vertex, Port port, Micros now);

  /// Sends a message for the next turn, and keeps it. Before connect() it is only kept.
  void send(Local vertex, Port port, Bits payload, Micros now);

  /// Takes any bytes that reached a vertex's socket. True if they were an awaited message.
  bool receive(Local vertex, wire::ByteView bytes, Micros now);

  /// Sends delayed datagrams, and a bounded number of requests: a hub that asked for everything at
  /// once would overflow its socket again with the answers.
  void advance(Micros now);
  Micros next_due() const;

  std::vector<wire::LinkEnd> missing() const;

  /// Whether a neighbor has ever asked for a message, or a fault will make one ask.
  bool expects_requests() const { return expects_requests_; }

 private:
  struct Buffer {
    wire::Turn turn = 0;
    Bits payload;
  };

  struct Link {
    wire::LinkSetup setup;
    wire::Endpoint neighbor;
    Micros cut_until{};
    RoundTrip round_trip;
    bool awaited = false;
    std::uint32_t requests = 0;
    std::uint32_t answers = 0;
    std::uint64_t last_request_stamp = 0;
    /// By the parity of the turn.
    std::array<Buffer, 2> inbound;
    std::array<Buffer, 2> outbound;
  };

  struct Timer {
    Micros due;
    Local vertex;
    Port port;

    friend auto operator<=>(const Timer&, const Timer&) = default;
  };

  Link& link(Local vertex, Port port);
  void set_timer(Local vertex, Port port, Micros due);
  void answer(Local vertex, Port port, const wire::Datagram& request, Micros now);
  void transmit(Local vertex, Port port, const wire::Datagram& datagram, std::uint32_t attempt,
                Micros now);

  std::uint32_t cap_bits_;
  Incidents& incidents_;
  FaultInjector injector_;
  wire::Bytes encoded_;
  std::vector<VertexId> ids_;
  std::vector<std::uint32_t> first_{0};
  std::vector<Link> links_;
  wire::Turn turn_ = 0;
  std::size_t awaited_ = 0;
  bool expects_requests_ = false;
  /// A heap, earliest first, with an entry for every awaited link and some that no longer are.
  std::vector<Timer> timers_;
};

}  // namespace chromesh::daemon
