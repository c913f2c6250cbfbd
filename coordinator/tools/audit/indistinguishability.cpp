// What lies more than r hops from a vertex cannot show in its messages of the first r rounds.
#include <fmt/format.h>

#include <unordered_set>

#include "chromesh/coordinator/core/distances.hpp"
#include "chromesh/coordinator/tools/audit/checks.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/bipartite.hpp"

namespace chromesh::coordinator {
namespace {

using topology::Edge;
using topology::undirected_key;

/// Crosses pairs of the far edges, of one initial color so that the coloring stays proper, and then
/// drops a quarter of them so that degrees change too. One vertex keeps its degree Δ.
Thinned rewire(const Baseline& baseline, std::vector<std::uint32_t> far, std::mt19937_64& random) {
  const Job& job = baseline.job;
  const topology::Graph& graph = job.network.graph();
  std::vector<Edge> edges = graph.edges;
  topology::Coloring colors = job.options.initial;
  colors.resize(edges.size(), topology::uncolored);

  // With every source on one side, crossing keeps the graph bipartite.
  if (job.algorithm->needs_bipartite()) {
    const std::vector<bool> side = topology::bipartition(graph).side;
    for (Edge& edge : edges) {
      if (side[edge.source]) std::swap(edge.source, edge.target);
    }
  }

  for (std::size_t i = far.size(); i > 1; --i) std::swap(far[i - 1], far[random() % i]);
  std::ranges::stable_sort(far, {}, [&](std::uint32_t edge) { return colors[edge]; });
  std::unordered_set<std::uint64_t> present;
  for (const Edge edge : edges) present.insert(undirected_key(edge));
  for (std::size_t i = 0; i + 1 < far.size(); i += 2) {
    Edge& first = edges[far[i]];
    Edge& second = edges[far[i + 1]];
    const std::array crossed{Edge{first.source, second.target}, Edge{second.source, first.target}};
    const auto is_new = [&](Edge edge) {
      return edge.source != edge.target && !present.contains(undirected_key(edge));
    };
    if (colors[far[i]] != colors[far[i + 1]] || !std::ranges::all_of(crossed, is_new)) continue;
    present.insert({undirected_key(first = crossed[0]), undirected_key(second = crossed[1])});
  }

  std::uint32_t hub = 0;
  while (job.network.degree(job.network.id_at(hub)) < job.network.max_degree()) ++hub;
  std::vector<bool> dropped(edges.size());
  for (std::size_t i = 0; i < far.size(); i += 4) {
    dropped[far[i]] = edges[far[i]].source != hub && edges[far[i]].target != hub;
  }
  return {baseline, edges, dropped};
}

/// What one vertex sees of the first rounds of a run.
struct View {
  std::vector<LoggedMessage> sent;
  std::vector<LoggedMessage> received;
  std::string whole_transcript;
};

View view_of(const Baseline& baseline, const topology::Graph& graph, JobOptions options,
             VertexId vertex, std::uint32_t rounds) {
  options.max_rounds = std::to_string(rounds);
  options.record_messages = true;
  Recording recording(graph.vertices());
  recording.narrow({vertex});
  const RunResult result = Baseline::rerun(graph, baseline.job.entry, options, {&recording});
  const auto early = [&](const MessageLog& log) {
    std::vector<LoggedMessage> messages = log.sorted();
    std::erase_if(messages, [&](const LoggedMessage& message) {
      return decimal_less(options.max_rounds,
                          baseline.job.algorithm->round_number(message.key.round));
    });
    return messages;
  };
  const Recording::Transcript& seen = recording.of(vertex);
  return {early(seen.sent), early(seen.received), result.stats.transcript};
}

}  // namespace

Finding check_indistinguishability(const Baseline& baseline, std::mt19937_64& random) {
  const Job& job = baseline.job;
  const Network& network = job.network;
  const topology::Graph& graph = network.graph();
  Finding finding{"indistinguishability", Finding::Verdict::failed, {}};
  std::set<std::uint32_t> radii;
  std::uint64_t trials = 0;
  std::uint64_t effective = 0;
  std::uint64_t compared = 0;
  Distances distances(network);
  for (const std::uint32_t id :
       sample_below(network.vertices(), baseline.affordable_runs(2, 16), random)) {
    const VertexId vertex{id};
    distances.start({vertex});
    std::vector<std::pair<std::uint32_t, std::uint32_t>> by_distance;
    by_distance.reserve(graph.edges.size());
    for (std::uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
      by_distance.emplace_back(std::min(distances.to(network.id_at(graph.edges[edge].source)),
                                        distances.to(network.id_at(graph.edges[edge].target))),
                               edge);
    }
    std::ranges::sort(by_distance, std::greater{});
    if (by_distance.size() < 2 || by_distance[1].first < 2) continue;

    // By turns, the largest radius that leaves a quarter of the edges outside, and half of it.
    std::uint32_t radius =
        std::clamp(by_distance[by_distance.size() / 4].first, 2U, network.vertices()) - 1;
    if (trials++ % 2 == 1) radius = (radius + 1) / 2;
    std::vector<std::uint32_t> far;
    for (const auto& [distance, edge] : by_distance) {
      if (distance > radius) far.push_back(edge);
    }
    const Thinned rewired = rewire(baseline, far, random);
    const View before = view_of(baseline, graph, baseline.rerun_options(), vertex, radius);
    const View after = view_of(baseline, rewired.graph, rewired.options, vertex, radius);

    const auto sent = first_difference(job, before.sent, after.sent);
    const auto received = first_difference(job, before.received, after.received);
    if (sent || received) {
      finding.evidence = fmt::format(
          "with the graph rewired beyond distance {} of vertex {}, it {} {}", radius,
          network.label(vertex), sent ? "sent" : "was sent", (sent ? sent : received)->text);
      return finding;
    }
    radii.insert(radius);
    compared += before.sent.size() + before.received.size();
    if (before.whole_transcript != after.whole_transcript) ++effective;
  }
  if (trials == 0) {
    return {finding.check, Finding::Verdict::skipped,
            "no sampled vertex has two edges more than one hop away"};
  }
  return {
      finding.check, Finding::Verdict::passed,
      fmt::format(
          "around {}, the graph was rewired beyond a distance r of {} to {}; their {} "
          "through round r stayed the same, while messages elsewhere changed in {} of the trials",
          count_of(trials, "vertex", "vertices"), *radii.begin(), *radii.rbegin(),
          count_of(compared, "message"), effective)};
}

}  // namespace chromesh::coordinator
