#pragma once

#include <fstream>
#include <map>
#include <optional>
#include <string>

#include "chromesh/coordinator/tools/trace/records.hpp"
#include "chromesh/node/program/links.hpp"
#include "chromesh/protocol/trace.hpp"

namespace chromesh::coordinator {

/// A message or a change of a trace, valid until the reader moves on.
struct TraceEntry {
  /// That of a change has no messages.
  const wire::TraceRound& round;
  /// Exactly one of these two.
  const wire::TracedMessage* message = nullptr;
  const wire::TraceChange* change = nullptr;
  /// Those whose last bit is in this message; none if the trace has no vocabulary.
  const std::vector<DecodedRecord>* records = nullptr;
};

/// Reads a trace from start to end, holding one frame at a time. A file that cannot be read, is
/// damaged or is cut short throws InputError at the place where that shows.
class TraceReader {
 public:
  /// "-" is standard input.
  explicit TraceReader(std::string path);

  const std::string& path() const { return path_; }
  const wire::TraceHeader& header() const { return header_; }
  /// Version 1 has the messages, the names and four fields of the header, and nothing else.
  bool has_setup() const { return version_ > 1; }
  const std::vector<wire::TracedVertex>& vertices() const { return vertices_; }
  const std::string& name(VertexId vertex) const { return vertices_[raw(vertex)].name; }
  VertexId told_id(VertexId vertex) const { return vertices_[raw(vertex)].start.id; }

  std::optional<TraceEntry> next();

  /// Once next() has found no more.
  const wire::TraceEnd& end() const { return end_.value(); }
  /// By vertex, or empty. Those of silent vertices mean nothing.
  const std::vector<wire::TracedOutput>& outputs() const { return outputs_; }

  /// Throws InputError, naming the file.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  wire::Bytes read_bytes(std::size_t count);
  wire::TraceFrame read_frame();
  void advance();
  void take(wire::TraceHeader& header);
  void take(wire::TraceNames& frame);
  void take(wire::TraceVertices& frame);
  void take(Vocabulary& vocabulary);
  void take(wire::TraceChange& change);
  void take(wire::TraceRound& round);
  void take(wire::TraceOutputs& frame);
  void take(wire::TraceEnd& end);
  void check_vertex(VertexId vertex) const;

  std::string path_;
  std::ifstream in_;
  std::uint64_t offset_ = 0;
  wire::TraceHeader header_;
  std::uint32_t version_ = 0;
  std::vector<wire::TracedVertex> vertices_;
  std::vector<wire::TracedOutput> outputs_;
  Vocabulary vocabulary_;
  std::map<VertexId, Reassembler> streams_;  // by sender
  wire::TraceRound round_;
  std::vector<std::vector<DecodedRecord>> records_;  // of round_'s messages
  std::size_t next_ = 0;
  wire::TraceChange change_;
  bool change_is_next_ = false;
  std::optional<wire::TraceEnd> end_;
};

}  // namespace chromesh::coordinator
