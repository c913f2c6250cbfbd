#include <fmt/format.h>

#include <ostream>

#include "chromesh/coordinator/reports/run_report.hpp"
#include "chromesh/protocol/version.hpp"
#include "chromesh/topology/writers/writers.hpp"

namespace chromesh::coordinator {
namespace {

using topology::json_string;

constexpr int stats_version = 1;

Field count(std::string_view name, std::uint64_t value) { return {name, std::to_string(value)}; }
Field real(std::string_view name, double value) { return {name, fmt::format("{:.6f}", value)}; }
Field text(std::string_view name, std::string_view value) {
  return {name, std::string(value), true};
}

std::string_view name_of(Outcome outcome) {
  constexpr std::array<std::string_view, 6> names{"finished", "round_limit", "program_failed",
                                                  "stalled",  "interrupted", "model_violated"};
  return names[static_cast<std::size_t>(outcome)];
}

// No JSON library is used because `rounds` may need more digits than any of them holds.
std::string members(const std::vector<Field>& fields, std::string_view separator) {
  std::string json;
  for (const Field& field : fields) {
    if (!json.empty()) json += separator;
    json += json_string(field.name) + ": ";
    json += !field.is_text ? field.value : field.value.empty() ? "null" : json_string(field.value);
  }
  return json;
}

Field object(std::string_view name, const std::vector<Field>& fields) {
  return {name, '{' + members(fields, ", ") + '}'};
}

template <class Counts>
Field counts(std::string_view name, const Counts& by_name) {
  std::vector<Field> fields;
  fields.reserve(by_name.size());
  for (const auto& [key, value] : by_name) fields.push_back(count(key, value));
  return object(name, fields);
}

std::vector<Field> traffic_fields(const Traffic& traffic) {
  return {count("active_rounds", traffic.active_rounds),
          count("vertex_steps", traffic.vertex_steps),
          count("messages", traffic.messages),
          count("bits", traffic.bits),
          count("retransmissions", traffic.retransmissions),
          count("late_messages", traffic.late_messages)};
}

Field stages(const RunStats& stats) {
  std::vector<Field> stages;
  for (const StageTraffic& stage : stats.stages) {
    std::vector<Field> fields = traffic_fields(stage);
    fields.push_back(real("seconds", stage.round_seconds));
    stages.push_back(object(stage.name, fields));
  }
  return {"stages", "{\n    " + members(stages, ",\n    ") + "\n  }"};
}

Field datagrams(const Incidents& incidents) {
  std::vector<Field> fields;
  fields.reserve(incident_names.size());
  for (std::size_t i = 0; i < incident_names.size(); ++i) {
    fields.push_back(count(incident_names[i], incidents.counts[i]));
  }
  return object("datagrams", fields);
}

Field chains(const ChainStats& chains) {
  std::vector<std::pair<std::string, std::uint64_t>> by_steps;
  by_steps.reserve(chains.by_steps.size());
  for (const auto& [steps, number] : chains.by_steps) {
    by_steps.emplace_back(std::to_string(steps), number);
  }
  return object("chains",
                {counts("by_steps", by_steps), count("greedy_edges", chains.greedy_edges),
                 count("longest_chain", chains.longest_chain),
                 count("shifted_edges", chains.shifted_edges), count("epochs", chains.epochs)});
}

}  // namespace

std::vector<Field> flat_fields(const RunReport& report) {
  const RunResult& result = report.result;
  const RunStats& stats = result.stats;
  std::vector<Field> fields{text("algorithm", report.algorithm),
                            text("mode", name_of(report.options.mode)),
                            text("outcome", name_of(result.outcome)),
                            {"verified", stats.palette == 0   ? "null"
                                         : result.succeeded() ? "true"
                                                              : "false"},
                            count("vertices", stats.vertices),
                            count("edges", stats.edges),
                            count("max_degree", stats.max_degree),
                            count("palette", stats.palette),
                            count("colors", stats.colors),
                            count("uncolored_edges", stats.uncolored_edges),
                            count("recolored_edges", stats.recolored_edges),
                            {"rounds", stats.rounds_exact}};
  std::ranges::move(traffic_fields(stats), std::back_inserter(fields));
  fields.insert(
      fields.end(),
      {count("bandwidth_bits", stats.bandwidth_bits),
       count("max_message_bits", stats.max_message_bits), text("transcript", stats.transcript),
       count("daemons", stats.daemons), count("restarts", stats.restarts),
       real("setup_seconds", stats.setup_seconds), real("run_seconds", stats.run_seconds),
       real("latency_p50_ms", stats.latency.p50_ms), real("latency_p90_ms", stats.latency.p90_ms),
       real("latency_p99_ms", stats.latency.p99_ms), real("latency_max_ms", stats.latency.max_ms),
       text("reason", result.reason.empty() ? result.flaw : result.reason)});
  return fields;
}

void write_stats_json(std::ostream& out, const RunReport& report) {
  const RunStats& stats = report.result.stats;
  std::vector<Field> fields{count("version", stats_version), text("release", release())};
  std::ranges::move(flat_fields(report), std::back_inserter(fields));
  const std::optional<std::uint64_t> id_seed = report.options.id_seed;
  fields.insert(fields.end(),
                {text("rounds_exact", stats.rounds_exact),
                 text("last_scheduled_round", stats.last_scheduled_round),
                 counts("options", report.options.algorithm_options),
                 id_seed ? count("id_seed", *id_seed) : text("id_seed", ""),
                 count("resumed_rounds", stats.resumed_rounds),
                 count("rejected_connections", stats.rejected_connections),
                 datagrams(stats.datagrams), counts("events", stats.events),
                 report.chains ? chains(*report.chains) : text("chains", ""), stages(stats)});
  out << "{\n  " << members(fields, ",\n  ") << "\n}\n";
}

}  // namespace chromesh::coordinator
