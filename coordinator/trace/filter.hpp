#pragma once

#include <optional>
#include <string>
#include <vector>

#include "chromesh/coordinator/trace/trace_reader.hpp"
#include "chromesh/support/options.hpp"

namespace chromesh::coordinator {

/// Which messages of a trace to look at. The options point into this object, which must stay put.
class TraceFilter {
 public:
  void add_options(std::vector<Option>& options);

  /// Throws InputError if an option names a vertex that the trace does not have.
  void bind(const TraceReader& trace);

  /// The next message that passes.
  std::optional<TraceEntry> next(TraceReader& trace);

  /// After the end: throws InputError if no message at all had the stage, or took the
  /// link, that was asked for.
  void check_choices() const;

 private:
  bool on_link(const TraceReader& trace, const TraceEntry& entry) const;
  bool passes(const TraceReader& trace, const TraceEntry& entry) const;

  std::optional<std::string> vertex_;
  std::optional<std::string> link_;
  std::pair<std::string, std::string> ends_;
  bool link_seen_ = false;
  std::string first_round_;
  std::string last_round_;
  std::optional<std::string> stage_;
  std::vector<std::string> stages_seen_;
};

}  // namespace chromesh::coordinator
