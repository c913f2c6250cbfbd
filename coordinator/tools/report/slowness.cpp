#include "chromesh/coordinator/tools/report/slowness.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "chromesh/coordinator/core/conditions.hpp"
#include "chromesh/coordinator/tools/report/drawing.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

/// For each of the graph's edges, that of its slower direction.
std::vector<double> planned_delays_ms(const Network& network, const Conditions& conditions) {
  std::vector<double> delays(network.graph().edges.size());
  for (std::uint32_t id = 0; id < network.vertices(); ++id) {
    std::uint32_t port = 0;
    for (const std::uint32_t edge : network.edges(VertexId{id})) {
      const wire::LinkFaults faults = conditions.on_link(VertexId{id}, Port{port++});
      delays[edge] = std::max(delays[edge], faults.delay_micros / 1e3);
    }
  }
  return delays;
}

std::vector<VertexId> slowest_vertices(const RunStats& stats) {
  std::vector<VertexId> vertices;
  for (const Holdup& holdup : stats.holdups) {
    for (const VertexId end :
         {holdup.last.vertex, holdup.last.sender.value_or(holdup.last.vertex)}) {
      if (std::ranges::find(vertices, end) == vertices.end()) vertices.push_back(end);
    }
  }
  return vertices;
}

}  // namespace

void SpanCounts::add(double ms) { ++counts_[parse_number(fmt::format("{:.2e}", ms)).value_or(0)]; }

Json SpanCounts::json() const { return counts_; }

void Slowness::add(const RoundRecord& record) {
  latencies_.add(record.round_seconds * 1e3);
  if (!record.last) return;
  Holdup& holdup = holdups_[*record.last];
  ++holdup.rounds;
  holdup.seconds += record.round_seconds - record.split.control;
}

Json Slowness::json(const FinishedRun& run, const Excerpt& drawn) const {
  Json json{{"latencies", latencies_.json()}};
  if (run.result.stats.daemons == 0) return json;

  const Network& network = run.job.network;
  const bool whole = drawn.ids.size() == network.vertices();
  const Excerpt excerpt = whole ? drawn : excerpt_of(network, slowest_vertices(run.result.stats));
  if (!whole) json["drawing"] = drawing_of(network, excerpt);

  const Conditions conditions(run.job);
  std::vector<double> steps_ms;
  steps_ms.reserve(excerpt.ids.size());
  for (const VertexId id : excerpt.ids) steps_ms.push_back(conditions.step_micros(id) / 1e3);
  json["stepsMs"] = steps_ms;
  json["holdups"] = holdups_in(excerpt);
  if (!run.job.options.faults.delays_links()) return json;

  const std::vector<double> delays_ms = planned_delays_ms(network, conditions);
  SpanCounts all;
  for (const double delay_ms : delays_ms) all.add(delay_ms);
  std::vector<double> drawn_ms(excerpt.ends.size());
  for (const auto& [edge, index] : excerpt.edges) drawn_ms[index] = delays_ms[edge];
  json["allDelays"] = all.json();
  json["delaysMs"] = drawn_ms;
  return json;
}

/// The vertex, the sender or null, the rounds and the seconds of each.
Json Slowness::holdups_in(const Excerpt& excerpt) const {
  Json rows = Json::array();
  for (const auto& [last, holdup] : holdups_) {
    const auto vertex = excerpt.vertices.find(last.vertex);
    const auto sender = excerpt.vertices.find(last.sender.value_or(last.vertex));
    if (vertex == excerpt.vertices.end() || sender == excerpt.vertices.end()) continue;
    rows.push_back({vertex->second, last.sender ? Json(sender->second) : Json(), holdup.rounds,
                    holdup.seconds});
  }
  return rows;
}

}  // namespace chromesh::coordinator
