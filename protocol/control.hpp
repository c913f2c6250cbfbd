// The messages of the control connection, in the order in which a run uses them. None has room
// for a payload but LogPiece, after the last round, and only if a trace was asked for.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "chromesh/protocol/accounts.hpp"
#include "chromesh/protocol/bytes.hpp"
#include "chromesh/protocol/endpoint.hpp"
#include "chromesh/protocol/keys.hpp"
#include "chromesh/protocol/transcript.hpp"

namespace chromesh::wire {

/// A daemon's place in a run, in 0..daemons-1.
using Seat = std::uint32_t;

/// A daemon at the far end of some links, as the one at the near end numbers it, from 0. A daemon
/// is its own peer if it hosts both ends of a link.
using Peer = std::uint32_t;

/// Counts the rounds that are not skipped. Programs never see it.
using Turn = std::uint64_t;

/// Comes before the first round: no program steps, and every link is tried in both directions.
inline constexpr Turn probe_turn = 1;

struct LinkEnd {
  VertexId vertex{};
  Port port{};

  friend auto operator<=>(const LinkEnd&, const LinkEnd&) = default;
};

struct Greeting {
  std::uint32_t protocol = 0;
  std::uint64_t run = 0;
};

struct Hello {
  std::uint32_t protocol = 0;
  std::string release;
  std::optional<Seat> seat;
  Memory memory = Memory::none;
  /// As in version.hpp.
  std::string build = {};
  std::string executable = {};
};

inline constexpr float min_rate_kbit = 0.125F;

/// What happens, on purpose, to the datagrams that leave by one port.
struct LinkFaults {
  float drop = 0;
  float duplicate = 0;
  float corrupt = 0;
  std::uint32_t delay_micros = 0;
  /// The most that a uniform jitter adds, and the mean of any other.
  std::uint32_t jitter_micros = 0;
  JitterShape jitter_shape = JitterShape::uniform;
  /// The chances, for each datagram, that a burst of losses begins and that it ends.
  float burst_enter = 0;
  float burst_leave = 0;
  /// 0 for no limit.
  float rate_kbit = 0;

  // For the messages that come in by the port:
  /// How long to wait before each request; 0 to follow the round trip.
  std::uint32_t resend_micros = 0;
  /// What both directions' faults add to a round trip, on average.
  std::uint32_t round_trip_micros = 0;

  friend auto operator<=>(const LinkFaults&, const LinkFaults&) = default;
};

/// How long so many bytes keep the link busy.
inline Micros sending_time(const LinkFaults& faults, std::size_t bytes) {
  if (faults.rate_kbit == 0) return {};
  return std::chrono::round<Micros>(std::chrono::duration<double, std::milli>(
      8 * static_cast<double>(bytes) / double{faults.rate_kbit}));
}

struct LinkSetup {
  Port far_port{};
  Key send_key{};
  Key receive_key{};
  /// A position in Assignment::link_faults.
  std::uint32_t faults = 0;
  Peer peer = 0;
  /// At first. A change will bring it up.
  bool down = false;
};

struct HostedVertex {
  VertexId id{};
  /// By port, or empty.
  std::vector<Color> colors;
  std::vector<LinkSetup> links;
  /// What the fault plan adds to each of its steps.
  std::uint32_t step_micros = 0;
  /// The ID that its program is told.
  VertexId told_id = id;
  /// Until it joins.
  bool absent = false;
};

/// All that a daemon ever learns of the graph.
struct Assignment {
  Seat seat = 0;
  std::string algorithm;
  std::uint32_t vertices = 0;
  std::uint32_t max_degree = 0;
  std::uint32_t cap_bits = 0;
  std::map<std::string, std::uint64_t, std::less<>> options;
  /// In order of ID.
  std::vector<HostedVertex> hosted;
  /// How many steps the seat has reported. A daemon that remembers fewer has lost state.
  std::uint64_t reported_steps = 0;
  /// 0 for none.
  std::uint32_t deadline_micros = 0;
  std::uint64_t fault_seed = 0;
  bool record_messages = false;
  /// No later turn can have been opened. If the daemon has seen one, the coordinator lost state.
  Turn latest_turn = 0;
  bool record_events = false;
  std::uint32_t peers = 0;
  std::vector<LinkFaults> link_faults = {{}};
  /// As in Parameters.
  std::uint64_t id_limit = 0;
  /// For each hosted vertex, and for each of their links; or empty.
  std::vector<std::int64_t> vertex_inputs = {};
  std::vector<std::int64_t> port_inputs = {};
};

struct Ready {
  /// One for each hosted vertex.
  std::vector<Endpoint> endpoints;
};

/// Where ports lead: all of a daemon's at first, and later those whose neighbor has moved.
struct Addresses {
  std::vector<std::pair<LinkEnd, Endpoint>> neighbors;
};

/// The messages of one turn between a daemon and one of its peers, in one direction.
struct Flow {
  Peer peer = 0;
  std::uint32_t count = 0;
  /// The sum of their digest().
  std::uint64_t digest = 0;

  friend bool operator==(const Flow&, const Flow&) = default;
};

/// A hash of a message's link and size. Both ends know the link by the key of its direction.
inline std::uint64_t digest(const Key& key, std::uint32_t bits) { return checksum(key, bits); }

/// What has become of the network as a round opens.
struct Changes {
  struct OfVertex {
    ChangeKind kind{};
    LinkEnd end;
  };
  /// All programs start again, and are told these.
  struct Restart {
    std::uint32_t vertices = 0;
    std::uint32_t max_degree = 0;
  };

  /// In the order in which they happen.
  std::vector<OfVertex> vertices = {};
  std::optional<Restart> restart = {};
};

struct Open {
  Turn turn = 0;
  Round round;
  /// Both lists ascend. The digests are left at 0.
  std::vector<Flow> expected = {};
  std::vector<VertexId> oversize = {};
  std::optional<Changes> changes = {};
};

/// Datagrams from these peers are late, and their counts do not tell on which links.
struct Overdue {
  Turn turn = 0;
  std::vector<Peer> peers;
};

/// So many of the round's messages have not come. A daemon says so when a round has been open for
/// long, and in answer to an Inquiry.
struct Waiting {
  Turn turn = 0;
  std::uint64_t messages = 0;
  /// The ports on which they are due, as far as the daemon knows: all if it was asked, else a few.
  std::vector<LinkEnd> ends = {};
  bool asked = false;
};

/// Time has run out, and the coordinator looks for what is lost.
struct Inquiry {
  /// The answer leaves out the ports that have been awaited for less.
  Micros silent{};
};

/// Nothing more is sent or awaited on these ports. Their programs are told in the next round.
struct LostLinks {
  std::vector<LinkEnd> ends;
};

/// Asks for the messages behind a flow. `turn` is the one in which they are read.
struct ListRequest {
  Turn turn = 0;
  Peer peer = 0;
  Side side = Side::sender;

  friend auto operator<=>(const ListRequest&, const ListRequest&) = default;
};

struct Listed {
  LinkEnd end;
  std::uint32_t bits = 0;

  friend auto operator<=>(const Listed&, const Listed&) = default;
};

struct Listing {
  ListRequest request;
  std::vector<Listed> messages = {};
};

/// Answers Overdue: all the ports to which one peer has sent.
struct Awaited {
  Turn turn = 0;
  std::vector<LinkEnd> ends;
};

/// An event of the fault plan, for the daemon to bring about.
struct Fault {
  FaultKind kind = FaultKind::crash;
  Micros duration{};
  /// For a cut, the ports by which nothing leaves.
  std::vector<LinkEnd> ends;
};

/// A daemon's time from hearing that a round is open to its report.
struct TimeSpent {
  /// Until the last message came that was not asked for again, and from there to the last of all.
  Micros links{};
  Micros resends{};
  Micros computing{};
};

/// A daemon's part in one round.
struct Report : StepTotals {
  Turn turn = 0;
  /// Filled in by the coordinator, for its journal.
  Seat seat = 0;
  /// Both lists ascend, and have no empty flow.
  std::vector<Flow> sent = {};
  std::vector<Flow> received = {};
  /// The earliest round that any of its vertices waits for, and one that does.
  Round wake = never;
  VertexId waker{};
  /// Who held it up: the vertex and port at which the last message came, unless a slow vertex
  /// took longer or there was none. Then it is the slowest or last to step, and has no port.
  VertexId last_vertex{};
  Port last_port = no_port;
  TimeSpent spent = {};
  /// When its last vertex would have been done, had none ever waited for the barrier.
  Micros barrier_free{};
  /// Since the last report.
  Incidents incidents = {};
};

struct Gather {};

struct Outputs {
  /// One for each hosted vertex, up to the first that threw.
  std::vector<std::vector<Color>> values;
  Transcript transcript;
  /// The ports on which a datagram is still awaited.
  std::vector<LinkEnd> missing;
  Incidents incidents;
  std::optional<Failure> failure;
  std::uint64_t log_bytes = 0;
  std::vector<std::pair<VertexId, std::int64_t>> vertex_values = {};
};

struct Delivery {
  LinkEnd end;
  Bits payload;
};

struct VertexEvent {
  VertexId vertex{};
  Event event;
};

/// What some vertices emitted and sent in one round, as far as the assignment asks for it. A
/// daemon's log is a series of these by round, each encoded and after its length (4 bytes).
struct LogEntry {
  Round round;
  std::vector<VertexEvent> events = {};
  std::vector<Delivery> messages = {};
};

/// Asks for a piece of the log. A daemon that is restarted from its journal has the same log.
struct Fetch {
  std::uint64_t offset = 0;
  std::uint32_t most_bytes = 0;
};

struct LogPiece {
  std::uint64_t offset = 0;
  Bytes bytes;
};

struct Farewell {
  FarewellKind kind = FarewellKind::finished;
  std::string reason;
};

/// Anyone who holds the token may send this in place of a Hello.
struct StatusRequest {};

struct Status {
  /// "joining", "probing", "running" or "gathering".
  std::string phase;
  /// The open round or else the last, in decimal, and its stage; empty before the first.
  std::string round;
  std::string stage;
  std::uint64_t active_rounds = 0;
  std::uint64_t messages = 0;
  /// Of late.
  double rounds_per_second = 0;
  /// Since the coordinator started, and since the last sign of progress.
  Micros running{};
  Micros waited{};
  std::uint32_t daemons = 0;
  std::uint32_t connected = 0;
  std::vector<std::string> waiting_for;
};

/// From the coordinator.
using Order = std::variant<Greeting, Assignment, Addresses, Open, Fault, Gather, Farewell,
                           ListRequest, Awaited, Fetch, Status, Inquiry, LostLinks>;
/// From a daemon.
using Reply = std::variant<Hello, Ready, Report, Outputs, Failure, LogPiece, Overdue, Listing,
                           Waiting, StatusRequest>;

Bytes encode_log_entry(const LogEntry& entry);
void append_encoded(Bytes& bytes, const Order& order);
void append_encoded(Bytes& bytes, const Reply& reply);

/// These throw ProtocolError. What they return is consistent within itself.
Order decode_order(ByteView bytes);
/// The same, in the memory of the last one.
Order decode_next_order(ByteView bytes, Order last);
Reply decode_reply(ByteView bytes);
LogEntry decode_log_entry(ByteView bytes);

}  // namespace chromesh::wire
