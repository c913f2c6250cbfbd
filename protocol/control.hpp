// The messages of the control connection, in the order in which a run uses them. None has room
// for a payload but Recorded, which comes only if a trace was asked for and after the last round.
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

/// What happens, on purpose, to the datagrams that leave by one port.
struct LinkFaults {
  float drop = 0;
  float duplicate = 0;
  float corrupt = 0;
  std::uint32_t delay_micros = 0;
  std::uint32_t jitter_micros = 0;

  friend bool operator==(const LinkFaults&, const LinkFaults&) = default;
};

struct LinkSetup {
  Port far_port{};
  Key send_key{};
  Key receive_key{};
  LinkFaults faults;
};

struct HostedVertex {
  VertexId id{};
  /// By port, or empty.
  std::vector<Color> colors;
  std::vector<LinkSetup> links;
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
};

struct Ready {
  /// One for each hosted vertex.
  std::vector<Endpoint> endpoints;
};

/// Where ports lead: all of a daemon's at first, and later those whose neighbor has moved.
struct Addresses {
  std::vector<std::pair<LinkEnd, Endpoint>> neighbors;
};

struct Open {
  Turn turn = 0;
  Round round;
  /// These three lists ascend.
  std::vector<VertexId> vertices;
  std::vector<LinkEnd> expected;
  std::vector<VertexId> oversize;
};

/// An event of the fault plan, for the daemon to bring about.
struct Fault {
  FaultKind kind = FaultKind::crash;
  Micros duration{};
  /// For a cut, the ports by which nothing leaves.
  std::vector<LinkEnd> ends;
};

/// A program's exception if it names a vertex, or else the reason why a daemon gives up.
struct Failure {
  std::string text;
  std::optional<VertexId> vertex;
  /// Whether the reason is a damaged journal, so that no further try can succeed.
  bool damaged = false;
};

struct StepSummary {
  VertexId vertex{};
  /// How many of the report's uses and events are this step's.
  std::uint32_t received = 0;
  std::uint32_t sent = 0;
  std::uint32_t events = 0;
  Round wake = never;
};

/// Steps of one round: a daemon's, or those that one of the simulator's threads took.
struct Report {
  Turn turn = 0;
  /// In the order in which they were taken.
  std::vector<StepSummary> steps;
  std::vector<LinkUse> uses;
  std::vector<Event> events;
  /// Of the programs that threw, the one with the lowest ID.
  std::optional<Failure> failure;
  /// Since the last report.
  Incidents incidents;

  void clear_steps() {
    steps.clear();
    uses.clear();
    events.clear();
    failure.reset();
  }

  /// Calls `take` with the account of each step, in order.
  void for_each_step(const auto& take) const {
    const LinkUse* use = uses.data();
    const Event* event = events.data();
    for (const StepSummary& step : steps) {
      take(StepAccount{step.vertex,
                       {use, step.received},
                       {use + step.received, step.sent},
                       {event, step.events},
                       step.wake});
      use += step.received + step.sent;
      event += step.events;
    }
  }
};

struct Gather {};

/// A piece of the MessageLog of all that a daemon sent. The pieces come before its Outputs.
struct Recorded {
  std::uint64_t first_word = 0;
  std::vector<std::uint64_t> words;
};

struct Outputs {
  /// One for each hosted vertex, up to the first that threw.
  std::vector<std::vector<Color>> values;
  Transcript transcript;
  /// The ports on which a datagram is still awaited.
  std::vector<LinkEnd> missing;
  Incidents incidents;
  std::optional<Failure> failure;
};

struct Farewell {
  FarewellKind kind = FarewellKind::finished;
  std::string reason;
};

/// From the coordinator.
using Order = std::variant<Greeting, Assignment, Addresses, Open, Fault, Gather, Farewell>;
/// From a daemon.
using Reply = std::variant<Hello, Ready, Report, Outputs, Failure, Recorded>;

Bytes encode_order(const Order& order);
Bytes encode_reply(const Reply& reply);

/// These throw ProtocolError. What they return is consistent within itself.
Order decode_order(ByteView bytes);
Reply decode_reply(ByteView bytes);

}  // namespace chromesh::wire
