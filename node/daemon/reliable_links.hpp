#pragma once

#include <vector>

#include "chromesh/node/daemon/barrier_free_clocks.hpp"
#include "chromesh/node/daemon/fault_injector.hpp"
#include "chromesh/node/daemon/ledger.hpp"
#include "chromesh/node/daemon/round_trip.hpp"
#include "chromesh/protocol/datagram.hpp"

namespace chromesh::daemon {

/// Gets each round's messages across a daemon's links, whatever happens to datagrams. It does no
/// I/O and reads no clock.
///
/// Nothing is acknowledged. The coordinator tells a receiver how many messages to expect from each
/// peer. When some are overdue the receiver learns their links, and asks again on each. A message
/// for turn t is sent in turn t-1 and is safe once turn t has closed, so two buffers for each
/// direction of a link are enough.
class ReliableLinks {
 public:
  /// Links are numbered by vertex, and then by port.
  using Index = std::uint32_t;

  ReliableLinks(const wire::Assignment& assignment, Transport& transport, Incidents& incidents);

  /// These throw wire::ProtocolError for a vertex or a port that is not hosted here.
  Local local(VertexId vertex) const;
  Index index(Local vertex, Port port) const;
  void connect(wire::LinkEnd end, const wire::Endpoint& neighbor);
  void cut(wire::LinkEnd end, Micros until);
  /// For good. A message that is due on it counts as having come, but is not among arrived().
  void lose(wire::LinkEnd end);

  std::size_t vertices() const { return ids_.size(); }
  VertexId id(Local vertex) const { return ids_[vertex]; }
  std::uint32_t degree(Local vertex) const { return first_[vertex + 1] - first_[vertex]; }
  Local vertex_of(Index link) const { return links_[link].vertex; }
  wire::LinkEnd end_of(Index link) const {
    return {id(vertex_of(link)), Port{link - first_[vertex_of(link)]}};
  }
  const wire::LinkSetup& setup(Index link) const { return links_[link].setup; }

  /// Gives up on whatever is still awaited, and takes `turn` as the present one.
  void begin(wire::Turn turn);
  /// Starts waiting for so many of the turn's messages; in the probe, for one on every link.
  void expect(std::span<const wire::Flow> flows, Micros now);
  std::uint64_t missing() const { return missing_; }
  /// How the time since expect() was spent.
  wire::TimeSpent waited(Micros now) const;
  /// The peers whose overdue messages could be on any of several links, each once.
  std::vector<wire::Peer> take_overdue() { return std::exchange(overdue_, {}); }
  /// Asks again for the turn's message on this link, unless it has come.
  void await(Index link, Micros now);
  /// Those that have been since then, or longer.
  std::vector<Index> awaited(Micros since = wire::forever) const;

  /// The links on which a message of the turn has come, in order of arrival.
  std::span<const Index> arrived() const;
  const Bits& message(Index link) const { return links_[link].inbound[turn_ % 2].payload; }
  /// Takes a message as received, unless it is a copy or too old.
  bool accept(Index link, wire::Turn turn, Bits payload);

  /// Sends a message for the next turn after `lag`, and keeps it. Before connect() it is only kept.
  void send(Index link, Bits payload, Micros now, Micros lag);
  /// Has the messages for that turn, if it is the present one or the next.
  const Ledger& sent(wire::Turn turn) const { return sent_[turn % 2]; }

  /// Takes any bytes that reached a vertex's socket.
  void receive(Local vertex, wire::ByteView bytes, Micros now);

  /// Sends delayed datagrams, and a bounded number of requests: a hub that asked for everything at
  /// once would overflow its socket again with the answers.
  void advance(Micros now);
  Micros next_due() const;

  BarrierFreeClocks& clocks() { return clocks_; }

  /// Whether a neighbor has ever asked for a message, or a fault will make one ask.
  bool expects_requests() const { return expects_requests_; }

 private:
  struct Buffer {
    wire::Turn turn = 0;
    Bits payload;
  };

  struct Link {
    wire::LinkSetup setup;
    Local vertex = 0;
    wire::Endpoint neighbor;
    bool awaited = false;
    bool lost = false;
    std::uint32_t requests = 0;
    std::uint32_t answers = 0;
    /// Half of what the probe measured beyond the planned delays.
    std::uint32_t latency_micros = 0;
    Micros cut_until{};
    RoundTrip round_trip;
    std::uint64_t last_request_stamp = 0;
    /// By the parity of the turn.
    std::array<Buffer, 2> inbound;
    std::array<Buffer, 2> outbound;
  };

  struct Peer {
    std::vector<Index> links;
    /// The one whose messages are overdue soonest.
    Index quickest = 0;
    RoundTrip round_trip;
    std::uint32_t expected = 0;
    std::uint32_t lost_links = 0;
    /// By the parity of the turn, as in arrivals_.
    std::array<std::uint32_t, 2> arrived{};
  };

  struct Arrivals {
    wire::Turn turn = 0;
    std::vector<Index> links;
    /// Those whose count is not 0.
    std::vector<wire::Peer> peers;
  };

  /// For a link that is awaited, or for a peer whose links are not yet.
  struct Timer {
    Micros due;
    bool of_link;
    std::uint32_t index;
    Micros since{};

    friend auto operator<=>(const Timer&, const Timer&) = default;
  };

  Arrivals& arrivals_of(wire::Turn turn);
  void expect(wire::Peer peer, std::uint32_t count);
  const wire::LinkFaults& faults(Index link) const { return injector_.faults(setup(link)); }
  Micros first_request(const RoundTrip& round_trip, Index link) const;
  void measure(Index link, const wire::Datagram& answer, Micros now);
  void set_timer(const Timer& timer);
  void chase(wire::Peer peer, Micros now);
  void forgo(Index link);
  void count_arrival(Index link, wire::Turn turn);
  void answer(Index link, const wire::Datagram& request, Micros now);
  void transmit(Index link, wire::Datagram& datagram, std::uint32_t attempt, Micros now,
                Micros lag = {});

  std::uint32_t cap_bits_;
  Incidents& incidents_;
  FaultInjector injector_;
  BarrierFreeClocks clocks_;

  std::vector<VertexId> ids_;
  std::vector<Index> first_{0};
  std::vector<Link> links_;
  std::vector<Peer> peers_;
  /// By the parity of the turn.
  std::array<Arrivals, 2> arrivals_;
  std::array<Ledger, 2> sent_;

  wire::Turn turn_ = 0;
  Micros opened_at_{};
  /// When the turn's last message came that was no answer to a request, and whether a request has
  /// been what the turn was waiting for since.
  Micros last_original_at_{};
  bool resending_ = false;
  std::uint64_t missing_ = 0;
  std::vector<wire::Peer> expected_from_;
  std::vector<wire::Peer> overdue_;
  bool expects_requests_ = false;
  /// A heap, earliest first, with an entry for every awaited link and some that no longer are.
  std::vector<Timer> timers_;
};

}  // namespace chromesh::daemon
