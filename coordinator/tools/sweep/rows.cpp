#include "chromesh/coordinator/tools/sweep/rows.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/write.hpp"

namespace chromesh::coordinator {
namespace {

constexpr std::string_view later_result_columns =
    "id_seed,cut_edges,network_seconds,control_seconds,links_seconds,resends_seconds,"
    "computing_seconds,barrier_free_seconds";

/// Those that row_of() does not add are fields of the stats.
std::vector<std::string> fixed_columns() {
  return columns_in(fmt::format("{},{}", first_result_columns, later_result_columns));
}

std::string column_of(const SweptValue& value) { return "faults." + value.path; }

std::string cell_of(const Json& value) {
  if (value.is_string()) return topology::csv_cell(printable(value.get<std::string>()));
  if (value.is_number_float()) return fmt::format("{:.6f}", value.get<double>());
  return value.is_null() ? "" : value.dump();
}

}  // namespace

std::vector<std::string> result_columns(const Experiment& experiment) {
  std::vector<std::string> columns = fixed_columns();
  for (const Trial& trial : experiment.trials) {
    for (const SweptValue& value : trial.swept) {
      std::string column = column_of(value);
      if (std::ranges::find(columns, column) == columns.end()) columns.push_back(std::move(column));
    }
  }
  return columns;
}

std::string SweepRun::key() const {
  return fmt::format("r{:016x}-{}", trial->fingerprint.value(), repeat);
}

ResultRow row_of(const SweepRun& run, const FinishedRun& finished) {
  const Trial& trial = *run.trial;
  Json fields = stats_of(finished);
  fields.update({{"run", run.key()},
                 {"graph", trial.graph_name},
                 {"options", trial.options_name()},
                 {"faults", trial.faults_name},
                 {"repeat", run.repeat},
                 {"longest_chain", fields["chains"]["longest_chain"]}});
  ResultRow row;
  for (const std::string& column : fixed_columns()) row[column] = cell_of(fields.at(column));
  for (const SweptValue& value : trial.swept) row[column_of(value)] = cell_of(value.text);
  return row;
}

}  // namespace chromesh::coordinator
