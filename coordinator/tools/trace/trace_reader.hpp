#pragma once

#include <fstream>
#include <map>
#include <optional>
#include <string>

#include "chromesh/coordinator/tools/trace/records.hpp"
#include "chromesh/node/program/links.hpp"
#include "chromesh/protocol/trace.hpp"

namespace chromesh::coordinator {

/// A message of a trace, valid until the reader moves on.
struct TraceEntry {
  const wire::TraceRound& round;
  const wire::TracedMessage& message;
  /// Those whose last bit is in this message; none if the trace has no vocabulary.
  const std::vector<DecodedRecord>* records;
};

/// Reads a trace from start to end, holding one frame at a time. A file that cannot be read, is
/// damaged or is cut short throws InputError at the place where that shows.
class TraceReader {
 public:
  /// "-" is standard input.
  explicit TraceReader(std::string path);

  const std::string& path() const { return path_; }
  const wire::TraceHeader& header() const { return header_; }
  const std::vector<std::string>& names() const { return names_; }
  const std::string& name(VertexId id) const { return names_[raw(id)]; }

  std::optional<TraceEntry> next();

  /// Once next() has found no more.
  const wire::TraceEnd& end() const { return end_.value(); }

 private:
  wire::Bytes read_bytes(std::size_t count);
  wire::TraceFrame read_frame();
  void advance();
  void decode_round();
  [[noreturn]] void fail(std::string_view cause) const;

  std::string path_;
  std::ifstream in_;
  std::uint64_t offset_ = 0;
  wire::TraceHeader header_;
  std::vector<std::string> names_;
  Vocabulary vocabulary_;
  std::map<VertexId, Reassembler> streams_;  // by sender
  wire::TraceRound round_;
  std::vector<std::vector<DecodedRecord>> records_;  // of round_'s messages
  std::size_t next_ = 0;
  std::optional<wire::TraceEnd> end_;
};

}  // namespace chromesh::coordinator
