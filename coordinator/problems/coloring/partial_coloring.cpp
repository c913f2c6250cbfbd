#include "chromesh/coordinator/problems/coloring/partial_coloring.hpp"

#include <fmt/format.h>

#include "chromesh/topology/verifier.hpp"

namespace chromesh::coordinator {
namespace {

using topology::uncolored;
static_assert(uncolored == no_value);

std::string edge_label(const Network& network, std::size_t edge) {
  const auto [source, target] = network.graph().edges[edge];
  return fmt::format("edge {} - {}", network.label(network.id_at(source)),
                     network.label(network.id_at(target)));
}

std::string why_unusable(std::uint32_t color, std::uint32_t other, std::uint64_t palette) {
  const auto shown = [](std::uint32_t each) {
    return each == uncolored ? "none" : std::to_string(each);
  };
  if (color != other) {
    return fmt::format("has color {} at one end and {} at the other", shown(color), shown(other));
  }
  if (color == uncolored) return "has no color";
  return fmt::format("has color {}, outside the palette of {}", color, palette);
}

// A vertex whose daemon is gone has no say about its edges.
void settle_edges(const Job& job, const RunResult& result, PartialColoring& part) {
  const std::vector<topology::Edge>& edges = job.network.graph().edges;
  const topology::Coloring& initial = job.options.initial;
  part.coloring.assign(edges.size(), uncolored);
  for (std::uint32_t edge = 0; edge < edges.size(); ++edge) {
    if (!job.history->is_up(edge)) continue;
    const bool source_heard = result.heard[edges[edge].source];
    const bool target_heard = result.heard[edges[edge].target];
    std::uint32_t color = (source_heard ? result.at_source : result.at_target)[edge];
    if (!source_heard && !target_heard && !initial.empty()) color = initial[edge];
    const std::uint32_t other = target_heard ? result.at_target[edge] : color;
    if (color == other && color != uncolored && color < part.palette) {
      part.coloring[edge] = color;
    } else if (part.flaw.empty()) {
      part.flaw = edge_label(job.network, edge) + ' ' + why_unusable(color, other, part.palette);
    }
  }
}

void drop_clashes(const Network& network, PartialColoring& part) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> by_color;
  for (std::uint32_t id = 0; id < network.vertices(); ++id) {
    by_color.clear();
    for (const std::uint32_t edge : network.edges(VertexId{id})) {
      if (part.coloring[edge] != uncolored) by_color.emplace_back(part.coloring[edge], edge);
    }
    std::ranges::sort(by_color);
    for (std::size_t i = 1; i < by_color.size(); ++i) {
      const auto [color, edge] = by_color[i];
      if (color != by_color[i - 1].first) continue;
      part.coloring[edge] = uncolored;
      if (!part.flaw.empty()) continue;
      part.flaw = fmt::format("{} shares color {} with another edge at {}",
                              edge_label(network, edge), color, network.label(VertexId{id}));
    }
  }
}

void count_changes(const topology::Coloring& initial, PartialColoring& part) {
  for (std::size_t edge = 0; edge < part.coloring.size(); ++edge) {
    const std::uint32_t before = initial.empty() ? uncolored : initial[edge];
    if (part.coloring[edge] == uncolored || part.coloring[edge] == before) continue;
    ++(before == uncolored ? part.newly_colored_edges : part.recolored_edges);
  }
}

}  // namespace

PartialColoring proper_part(const Job& job, const RunResult& result) {
  PartialColoring part;
  part.palette = job.history->era().algorithm->palette();
  settle_edges(job, result, part);
  // The verifier shares no code with the above, and has the last word.
  const auto verify = [&] {
    if (!job.may_change()) return topology::verify(job.graph, part.coloring, part.palette);
    const History::Snapshot last = job.history->snapshot();
    return topology::verify(last.graph, last.select(part.coloring), part.palette);
  };
  topology::Verdict verdict = verify();
  if (!verdict.proper()) {
    drop_clashes(job.network, part);
    verdict = verify();
  }
  count_changes(job.options.initial, part);
  if (!verdict.proper() || verdict.complete() != part.flaw.empty()) {
    throw std::logic_error("the verifier rejects the coloring that the run put together");
  }
  part.colors = verdict.colors_used;
  part.uncolored_edges = verdict.uncolored;
  return part;
}

}  // namespace chromesh::coordinator
