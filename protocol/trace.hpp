// The frames of a trace file, as trace.capnp defines them.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "chromesh/protocol/bits.hpp"
#include "chromesh/protocol/bytes.hpp"
#include "chromesh/protocol/ids.hpp"
#include "chromesh/protocol/vocabulary.hpp"

namespace chromesh::wire {

/// A trace is this, its version (4 bytes), and frames. A frame is its length (4 bytes), its
/// checksum (8 bytes) and a Cap'n Proto message.
inline constexpr std::string_view trace_magic = "chromtrc";
inline constexpr std::uint32_t trace_file_version = 2;

struct TraceSetting {
  std::string name;
  std::uint64_t value = 0;
};

struct TraceHeader {
  std::string release;
  std::string algorithm;
  std::uint32_t max_degree = 0;
  std::uint32_t cap_bits = 0;

  // Version 1 lacks these.
  std::uint32_t vertices = 0;
  std::uint64_t id_limit = 0;
  bool may_lose_messages = false;
  std::vector<TraceSetting> options = {};
  std::vector<TraceSetting> settings = {};
};

/// All that one vertex is given beyond the parameters, in a trace and in a replay.
struct TracedStart {
  VertexId id{};
  /// This and the ports count every link that the vertex will ever have.
  std::uint32_t degree = 0;
  std::vector<Color> colors = {};
  std::vector<Port> ports_to_come = {};
  bool absent = false;
  /// One or none.
  std::vector<std::int64_t> input = {};
  std::vector<std::int64_t> port_inputs = {};

  friend bool operator==(const TracedStart&, const TracedStart&) = default;
};

/// All that one vertex gives back, in a trace and in a replay.
struct TracedOutput {
  std::vector<Color> values;
  /// Its value for the vertex itself: one or none.
  std::vector<std::int64_t> own = {};

  friend bool operator==(const TracedOutput&, const TracedOutput&) = default;
};

struct TracedVertex {
  std::string name;
  std::uint32_t position = 0;
  std::vector<VertexId> neighbors = {};
  TracedStart start = {};
};

struct TraceVertices {
  std::vector<TracedVertex> vertices;
};

struct TraceOutputs {
  std::vector<TracedOutput> outputs;
};

struct TracedLink {
  VertexId source{};
  VertexId target{};
};

struct TraceChange {
  /// The first four are those of ChangeKind.
  enum class Kind : std::uint8_t { link_down, link_up, leave, join, restart };

  std::uint64_t round = 0;
  Kind kind{};
  VertexId vertex{};
  std::vector<TracedLink> links = {};
  bool lost = false;
  std::uint32_t vertices = 0;
  std::uint32_t max_degree = 0;

  bool is_of_vertex() const { return kind == Kind::leave || kind == Kind::join; }
};

struct TraceNames {
  std::vector<std::string> names;
};

struct TracedMessage {
  VertexId sender{};
  Port port{};
  VertexId receiver{};
  Bits payload;
};

struct TraceRound {
  Round round;
  std::string number;
  std::string stage;
  std::vector<TracedMessage> messages;
};

struct TraceEnd {
  std::string transcript;
  std::string stopped;

  // Version 1 lacks these.
  bool violated = false;
  std::vector<VertexId> silent = {};
  Round last = {};
  Round sound = {};
  std::uint64_t late_messages = 0;
};

using TraceFrame = std::variant<TraceHeader, TraceNames, Vocabulary, TraceRound, TraceEnd,
                                TraceVertices, TraceChange, TraceOutputs>;

Bytes encode_trace_frame(const TraceFrame& frame);
Bytes encode_traced_start(const TracedStart& start);
Bytes encode_traced_output(const TracedOutput& output);

// These throw ProtocolError.
TraceFrame decode_trace_frame(ByteView bytes);
TracedStart decode_traced_start(ByteView bytes);
TracedOutput decode_traced_output(ByteView bytes);

}  // namespace chromesh::wire
