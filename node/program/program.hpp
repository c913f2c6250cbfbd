// The interface between an algorithm and whatever runs it, be it sockets or the simulator.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromesh/protocol/bits.hpp"
#include "chromesh/protocol/ids.hpp"
#include "chromesh/protocol/vocabulary.hpp"

namespace chromesh {

/// What every vertex knows from the start.
struct Parameters {
  std::uint32_t vertices = 0;    ///< n, or a bound on it
  std::uint32_t max_degree = 0;  ///< Δ, or a bound on it
  std::uint32_t cap_bits = 0;    ///< B
  /// The algorithm's options, by their names on the command line, such as "step-length".
  std::map<std::string, std::uint64_t, std::less<>> options;
  /// Whether the run has a round deadline, and so does not promise that every message arrives.
  bool may_lose_messages = false;
  /// Every ID is below this; 0 stands for `vertices`. Use id_bound().
  std::uint64_t id_limit = 0;
  /// Whether all programs were started again in mid-run, because the network outgrew what they had
  /// been told. Rounds then count from 1 again, and the messages in flight are gone. Each vertex
  /// starts from its own last output, so the ends of an edge may differ.
  bool restarted = false;

  /// IDs are distinct and below this. They need not be all numbers below n.
  std::uint64_t id_bound() const { return id_limit > 0 ? id_limit : std::max(vertices, 1U); }
  std::uint64_t option(std::string_view name, std::uint64_t otherwise) const;
};

/// What one vertex knows beyond the parameters.
struct VertexStart {
  VertexId id{};
  std::uint32_t degree = 0;
  /// The colors of its own edges by port, `no_color` where there is none; or empty.
  std::span<const Color> colors;
  /// With --vertex-input.
  std::optional<std::int64_t> input = {};
  /// With --edge-input, by port; or empty. Both ends of an edge have the same.
  std::span<const std::int64_t> port_inputs = {};
};

/// A message, with the port on which it arrived or is to leave.
struct Message {
  Port port{};
  Bits bits;
};

/// A link came or went. Both its ends are told in the same round, and nobody else is.
struct PortChange {
  /// A link that comes takes the lowest port that has none, which may be a new one.
  Port port{};
  bool up = false;
  /// With --edge-input, of a link that comes.
  std::optional<std::int64_t> input = {};
};

/// What a vertex did in one round.
struct StepResult {
  std::vector<Message> sent;
  std::vector<Event> events;
  Round wake = never;
};

/// One round at one vertex: all that the program sees, and all that it can do.
class Step {
 public:
  /// Empties `result` and collects the program's actions in it.
  Step(Round round, std::span<const Message> inbox, StepResult& result,
       std::span<const PortChange> changes = {})
      : round_(round), inbox_(inbox), changes_(changes), result_(result) {
    result.sent.clear();
    result.events.clear();
    result.wake = never;
  }

  Round round() const { return round_; }

  /// The messages that neighbors sent in the round before, in order of port.
  std::span<const Message> inbox() const { return inbox_; }

  /// In order, those that went first. What was in flight on them is gone.
  std::span<const PortChange> changes() const { return changes_; }

  /// A second message on a port, or one above the cap, ends the run as a violation of the model.
  void send(Port port, Bits bits) { result_.sent.emplace_back(port, std::move(bits)); }

  /// Asks for a step in a later round even if no message arrives; the earliest request counts.
  /// Each step replaces the request of the step before, so a program that still waits asks again.
  void wake_at(Round round) { result_.wake = std::min(result_.wake, round); }

  void emit(const Event& event) { result_.events.push_back(event); }

 private:
  Round round_;
  std::span<const Message> inbox_;
  std::span<const PortChange> changes_;
  StepResult& result_;
};

/// The program of one vertex. It may use no clock, socket, file, static state or randomness.
class VertexProgram {
 public:
  virtual ~VertexProgram() = default;

  /// Called in the first round, in each round in which a message arrives or a port changes, and in
  /// the round last asked for. A call in any other round must send nothing and ask for the same
  /// round again. An exception ends the run.
  virtual void step(Step& step) = 0;

  /// This vertex's result by port, `no_color` where there is none; or empty.
  virtual std::vector<Color> output() const { return {}; }

  /// Its result for the vertex itself, if it has one.
  virtual std::optional<std::int64_t> vertex_output() const { return {}; }
};

/// An algorithm with its parameters fixed. It is immutable, and outlives the programs it starts.
class Algorithm {
 public:
  virtual ~Algorithm() = default;

  virtual std::unique_ptr<VertexProgram> start(const VertexStart& vertex) const = 0;

  /// The number of colors within which the outputs form a proper edge coloring, which every run
  /// verifies; 0 for an algorithm whose outputs are not a coloring.
  virtual std::uint64_t palette() const { return 0; }

  /// Whether it keeps its promise only on a bipartite graph. Any other is then refused.
  virtual bool needs_bipartite() const { return false; }

  /// Whether its programs follow Step::changes() and Parameters::restarted, and stay in slot 0. A
  /// vertex that joins starts in that round, with degree 0, and then gets its ports.
  virtual bool takes_changes() const { return false; }

  /// The round's number in decimal. Only an algorithm that leaves slot 0 needs its own.
  virtual std::string round_number(Round round) const { return std::to_string(round.tick); }

  /// For an algorithm that follows a schedule of fixed length, its last round in decimal: the
  /// bound that every run with these parameters keeps. Empty for any other.
  virtual std::string last_scheduled_round() const { return {}; }

  /// Roughly the messages that a run spends on a vertex with so many edges, and so many of them
  /// without a color. It serves to warn of a long run; 0 for an algorithm that needs no warning.
  virtual double expected_messages(std::uint32_t /*degree*/, std::uint32_t /*uncolored*/) const {
    return 0;
  }

  /// The name of the stage to which the round belongs, for progress and statistics.
  virtual std::string_view stage(Round /*round*/) const { return "run"; }

  virtual std::vector<std::string> event_names() const { return {}; }

  /// If the programs send through Links, the records of that round, so that traces can show them.
  virtual Vocabulary vocabulary(Round /*round*/) const { return {}; }
};

/// The graph at the end of a run, with all inputs and outputs. Only a checker sees it.
struct Solution {
  struct Vertex {
    VertexId id{};
    std::string name;
    std::optional<std::int64_t> input;
    std::optional<std::int64_t> value;
  };
  struct Edge {
    /// Positions in `vertices`.
    std::size_t source = 0;
    std::size_t target = 0;
    std::optional<std::int64_t> input;
    /// What each end output for its port.
    std::optional<std::uint32_t> at_source;
    std::optional<std::uint32_t> at_target;
  };

  Parameters parameters;
  std::vector<Vertex> vertices;
  std::vector<Edge> edges;
};

/// An algorithm as the command line offers it.
struct AlgorithmEntry {
  std::string name;
  std::string summary;
  /// The keys of Parameters::options that it reads; any other is refused.
  std::vector<std::string> options;
  /// Throws std::invalid_argument, with the reason, for parameters that it cannot run with.
  std::function<std::unique_ptr<Algorithm>(const Parameters&)> make;

  /// Which programs are sure to take the same steps for it, and so can share a run or a journal:
  /// copies of this executable, builds from these sources of chromesh, or all releases.
  enum class SameIn : std::uint8_t { executable, sources, every_release };
  SameIn same_in = SameIn::executable;

  /// Those of `options` for which the user gives a vertex's name. Programs get that vertex's ID.
  std::vector<std::string> vertex_options = {};
  /// Judges a run that has finished: returns why its outputs are wrong, or nothing if they are
  /// right. Its verdict is the run's.
  std::function<std::string(const Solution&)> check = {};
  /// Whatever decides its steps apart from the executable. A run is resumed only with the same.
  std::string identity = {};
};

}  // namespace chromesh
