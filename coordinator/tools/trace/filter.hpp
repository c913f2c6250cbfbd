#pragma once

#include <optional>
#include <string>
#include <vector>

#include "chromesh/coordinator/tools/trace/trace_reader.hpp"

namespace chromesh::coordinator {

/// Which messages and changes of a trace to look at: those that meet all that is given.
/// A restart concerns every vertex and link.
struct TraceQuery {
  std::optional<std::string> vertex = {};
  /// Two names, with a comma between them.
  std::optional<std::string> link = {};
  std::optional<std::string> stage = {};
  /// In decimal, or empty.
  std::string first_round = {};
  std::string last_round = {};
};

class TraceFilter {
 public:
  explicit TraceFilter(TraceQuery query) : query_(std::move(query)) {}

  /// Throws InputError if the query names a vertex that the trace does not have.
  void bind(const TraceReader& trace);

  /// The next entry that passes.
  std::optional<TraceEntry> next(TraceReader& trace);

  /// After the end: throws InputError if no message at all had the stage, or took the
  /// link, that was asked for.
  void check_choices() const;

 private:
  bool on_link(const TraceReader& trace, const TraceEntry& entry) const;
  bool at_vertex(const TraceReader& trace, const TraceEntry& entry) const;
  bool passes(const TraceReader& trace, const TraceEntry& entry) const;

  TraceQuery query_;
  std::pair<std::string, std::string> ends_;
  bool link_seen_ = false;
  std::vector<std::string> stages_seen_;
};

}  // namespace chromesh::coordinator
