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

struct TraceHeader {
  std::string release;
  std::string algorithm;
  std::uint32_t max_degree = 0;
  std::uint32_t cap_bits = 0;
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
};

using TraceFrame = std::variant<TraceHeader, TraceNames, Vocabulary, TraceRound, TraceEnd>;

Bytes encode_trace_frame(const TraceFrame& frame);
/// Throws ProtocolError.
TraceFrame decode_trace_frame(ByteView bytes);

}  // namespace chromesh::wire
