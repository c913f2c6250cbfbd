#pragma once

#include <iosfwd>
#include <nlohmann/json_fwd.hpp>

#include "chromesh/coordinator/core/excerpt.hpp"
#include "chromesh/coordinator/core/observer.hpp"
#include "chromesh/coordinator/core/result.hpp"
#include "chromesh/topology/format.hpp"

namespace chromesh::coordinator {

using Json = nlohmann::ordered_json;

/// What the inputs and outputs of one run mean. It watches the run like any observer, checks the
/// outputs, and then says what is written and shown of them.
class Problem : public Observer {
 public:
  // Before the run.

  /// Has each change to the solution written as it happens. False if the algorithm reports none.
  virtual bool log_changes(std::ostream& /*out*/) { return false; }
  /// Keeps the changes, for a report.
  virtual void keep_changes() {}

  // After the run.

  /// Called once, first. Keeps what can be used of the outputs, even of a run that was cut short,
  /// and returns the first reason why they are not a whole solution.
  virtual std::string check(const RunResult& /*result*/) { return {}; }
  /// What check() looks for, as messages name it; empty if it accepts anything.
  virtual std::string_view checked_name() const { return {}; }

  /// The solution edge by edge, or its edges grouped by their values.
  enum class View { by_edge, by_value };
  /// Empty if the problem has no such view.
  virtual std::span<const topology::Format> formats(View view) const = 0;
  virtual void write(std::ostream& out, View view, topology::Format format,
                     const RunResult& result) const = 0;

  /// Where the solution would go: nowhere that was asked for, to a new file, or over earlier data.
  enum class Destination { unnamed, empty, occupied };
  virtual bool is_worth_writing(const RunResult& result, Destination destination) const = 0;
  /// After a failed run, a line on what became of the solution. `written_to` is empty if it was not
  /// worth writing.
  virtual std::string advice(const std::string& /*written_to*/) const { return {}; }

  struct Summary {
    std::string headline;
    std::vector<std::pair<std::string, std::string>> rows = {};
  };
  virtual Summary summary(const RunResult& result) const = 0;
  virtual void add_stats(Json& stats) const = 0;

  /// The edges that had no solution after that round, as far as the kept changes tell.
  virtual std::uint64_t open_edges(Round /*round*/) const { return 0; }
  /// The vertices around which a report should draw a large graph, the most telling first.
  virtual std::vector<VertexId> focus() const { return {}; }
  /// Adds to the data of a report's page, which has the drawing of the excerpt.
  virtual void add_report(const RunResult& /*result*/, const Excerpt& /*excerpt*/,
                          Json& /*page*/) const {}
};

}  // namespace chromesh::coordinator
