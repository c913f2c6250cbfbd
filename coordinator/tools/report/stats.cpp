#include "chromesh/coordinator/tools/report/stats.hpp"

#include <cmath>
#include <nlohmann/json.hpp>
#include <ostream>

#include "chromesh/coordinator/core/change_json.hpp"
#include "chromesh/protocol/version.hpp"

namespace chromesh::coordinator {
namespace {

constexpr int stats_version = 1;

double rounded(double value) { return std::round(value * 1e6) / 1e6; }
Json or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

std::string_view name_of(Outcome outcome) {
  constexpr std::array<std::string_view, 6> names{"finished", "round_limit", "program_failed",
                                                  "stalled",  "interrupted", "model_violated"};
  return names[static_cast<std::size_t>(outcome)];
}

Json changes_of(const Job& job) {
  Json all = Json::array();
  for (const Change& change : job.history->changes()) {
    all.push_back(json_of(change, job.network));
    all.back().update({{"repair_rounds", change.repair_rounds},
                       {"messages", change.messages},
                       {"recolored_edges", 0},
                       {"reach", 0}});
  }
  return all;
}

Json losses_of(const Job& job, const RunStats& stats) {
  Json lost{{"daemons", stats.lost_daemons}, {"vertices", Json::array()}, {"links", Json::array()}};
  for (const Change& change : job.history->changes()) {
    if (!change.lost) continue;
    if (change.is_of_vertex()) lost["vertices"].push_back(job.network.name(change.vertex));
    for (const std::uint32_t edge : change.edges)
      lost["links"].push_back(ends_as_json(edge, job.network));
  }
  return lost;
}

Json traffic_of(const Traffic& traffic) {
  return {{"active_rounds", traffic.active_rounds},
          {"vertex_steps", traffic.vertex_steps},
          {"messages", traffic.messages},
          {"bits", traffic.bits},
          {"retransmissions", traffic.retransmissions},
          {"late_messages", traffic.late_messages}};
}

}  // namespace

Json stats_of(const FinishedRun& run) {
  const auto& [job, problem, result] = run;
  const RunStats& stats = result.stats;
  Json json{{"version", stats_version},
            {"release", release()},
            {"algorithm", job.entry.name},
            {"mode", stats.mode},
            {"outcome", name_of(result.outcome)},
            {"verified", problem.checked_name().empty() ? Json() : Json(result.succeeded())},
            {"vertices", job.history->vertices()},
            {"edges", job.history->edges()},
            {"max_degree", job.history->max_degree()},
            {"changes", changes_of(job)}};
  problem.add_stats(json);
  json["rounds"] = stats.rounds_exact;
  json.update(traffic_of(stats));
  json.update({{"bandwidth_bits", job.parameters.cap_bits},
               {"max_message_bits", stats.max_message_bits},
               {"transcript", or_null(stats.transcript)},
               {"daemons", stats.daemons},
               {"cut_edges", stats.cut_edges},
               {"restarts", stats.restarts},
               {"setup_seconds", rounded(stats.setup_seconds)},
               {"run_seconds", rounded(stats.run_seconds)},
               {"network_seconds", rounded(stats.network_seconds)},
               {"control_seconds", rounded(stats.split.control)},
               {"links_seconds", rounded(stats.split.links)},
               {"resends_seconds", rounded(stats.split.resends)},
               {"computing_seconds", rounded(stats.split.computing)},
               {"barrier_free_seconds",
                stats.daemons > 0 ? Json(rounded(stats.barrier_free_seconds)) : Json()},
               {"latency_p50_ms", rounded(stats.latency.p50_ms)},
               {"latency_p90_ms", rounded(stats.latency.p90_ms)},
               {"latency_p99_ms", rounded(stats.latency.p99_ms)},
               {"latency_max_ms", rounded(stats.latency.max_ms)},
               {"reason", or_null(result.why_not())},
               {"rounds_exact", stats.rounds_exact},
               {"last_scheduled_round", or_null(job.algorithm->last_scheduled_round())},
               {"options", job.parameters.options},
               {"id_seed", job.options.id_seed ? Json(*job.options.id_seed) : Json()},
               {"id_bits", bits_for(job.parameters.id_bound() - 1)},
               {"port_seed", job.options.port_seed ? Json(*job.options.port_seed) : Json()},
               {"told_vertices", job.parameters.vertices},
               {"told_degree", job.parameters.max_degree},
               {"program_restarts", job.history->restarts()},
               {"lost", losses_of(job, stats)},
               {"resumed_rounds", stats.resumed_rounds},
               {"rejected_connections", stats.rejected_connections},
               {"datagrams", Json::object()},
               {"events", stats.events},
               {"stages", Json::object()},
               {"holdups", Json::array()}});
  for (const auto& [last, rounds, seconds] : stats.holdups) {
    json["holdups"].push_back(
        {{"vertex", job.network.name(last.vertex)},
         {"sender", last.sender ? Json(job.network.name(*last.sender)) : Json()},
         {"rounds", rounds},
         {"seconds", rounded(seconds)}});
  }
  for (std::size_t i = 0; i < incident_names.size(); ++i) {
    json["datagrams"][std::string(incident_names[i])] = stats.datagrams.counts[i];
  }
  for (const StageTraffic& stage : stats.stages) {
    (json["stages"][stage.name] = traffic_of(stage))["seconds"] = rounded(stage.round_seconds);
  }
  // The longest field comes last.
  Json changes = std::move(json["changes"]);
  json.erase("changes");
  json["changes"] = std::move(changes);
  return json;
}

// JSON's numbers may have any length, but the library's may not, so `rounds` loses its quotes here.
void write_stats(std::ostream& out, const FinishedRun& run) {
  constexpr std::string_view key = "\n  \"rounds\": ";
  const std::string& digits = run.result.stats.rounds_exact;
  std::string text = json_text(stats_of(run), 2);
  out << text.replace(text.find(key) + key.size(), digits.size() + 2, digits) << '\n';
}

std::string json_text(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace chromesh::coordinator
