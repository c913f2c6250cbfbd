#include "chromesh/coordinator/run/harvest.hpp"

#include <fmt/format.h>

#include "chromesh/topology/verifier.hpp"

namespace chromesh::coordinator {

using topology::uncolored;

Harvest::Harvest(const Job& job) : job_(job), heard_(job.network.vertices()) {
  const std::size_t edges = job.network.graph().edges.size();
  result_.at_source.assign(edges, uncolored);
  result_.at_target.assign(edges, uncolored);
  RunStats& stats = result_.stats;
  stats.vertices = job.network.vertices();
  stats.edges = edges;
  stats.max_degree = job.network.max_degree();
  stats.bandwidth_bits = job.parameters.cap_bits;
  stats.palette = job.algorithm->palette();
}

void Harvest::begin(double setup_seconds) {
  result_.began = true;
  stats().setup_seconds = setup_seconds;
}

void Harvest::stop(const RunStopped& stopped) {
  if (result_.outcome != Outcome::finished) return;
  result_.outcome = stopped.outcome();
  result_.reason = stopped.what();
}

void Harvest::add(VertexId vertex, std::span<const Color> output) {
  const std::span<const std::uint32_t> edges = job_.network.edges(vertex);
  if (!output.empty() && output.size() != edges.size()) {
    stop({Outcome::model_violated,
          fmt::format("vertex {} output {} values for its {} ports", job_.network.label(vertex),
                      output.size(), edges.size())});
    return;
  }
  const std::uint32_t position = job_.network.position(vertex);
  heard_[position] = true;
  for (std::size_t port = 0; port < output.size(); ++port) {
    const bool is_source = job_.network.graph().edges[edges[port]].source == position;
    (is_source ? result_.at_source : result_.at_target)[edges[port]] = raw(output[port]);
  }
}

RunResult Harvest::finish() {
  if (std::ranges::find(heard_, false) == heard_.end()) stats().transcript = transcript_.hex();
  if (stats().palette > 0) {
    settle_edges();
    drop_clashes();
    count_recolored();
    // The verifier shares no code with the above, and has the last word.
    const topology::Verdict verdict =
        topology::verify(job_.network.graph(), result_.coloring, stats().palette);
    if (!verdict.proper() || verdict.complete() != result_.flaw.empty()) {
      throw std::logic_error("the verifier rejects the coloring that the run put together");
    }
    stats().colors = verdict.colors_used;
    stats().uncolored_edges = verdict.uncolored;
  }
  return std::move(result_);
}

void Harvest::flaw(std::size_t edge, const std::string& what) {
  const Network& network = job_.network;
  const auto [source, target] = network.graph().edges[edge];
  result_.flaw = fmt::format("edge {} - {} {}", network.label(network.id_at(source)),
                             network.label(network.id_at(target)), what);
}

void Harvest::settle_edges() {
  const std::vector<topology::Edge>& edges = job_.network.graph().edges;
  const topology::Coloring& initial = job_.options.initial;
  const auto shown = [](std::uint32_t color) {
    return color == uncolored ? "none" : std::to_string(color);
  };
  result_.coloring.assign(edges.size(), uncolored);
  for (std::size_t edge = 0; edge < edges.size(); ++edge) {
    const bool source_heard = heard_[edges[edge].source];
    const bool target_heard = heard_[edges[edge].target];
    std::uint32_t color = (source_heard ? result_.at_source : result_.at_target)[edge];
    if (!source_heard && !target_heard && !initial.empty()) color = initial[edge];
    const std::uint32_t other = target_heard ? result_.at_target[edge] : color;

    if (color == other && color != uncolored && color < stats().palette) {
      result_.coloring[edge] = color;
    } else if (!result_.flaw.empty()) {
      continue;
    } else if (color != other) {
      flaw(edge,
           fmt::format("has color {} at one end and {} at the other", shown(color), shown(other)));
    } else if (color == uncolored) {
      flaw(edge, "has no color");
    } else {
      flaw(edge, fmt::format("has color {}, outside the palette of {}", color, stats().palette));
    }
  }
}

void Harvest::drop_clashes() {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> by_color;
  for (std::uint32_t id = 0; id < job_.network.vertices(); ++id) {
    by_color.clear();
    for (const std::uint32_t edge : job_.network.edges(VertexId{id})) {
      if (result_.coloring[edge] != uncolored) by_color.emplace_back(result_.coloring[edge], edge);
    }
    std::ranges::sort(by_color);
    for (std::size_t i = 1; i < by_color.size(); ++i) {
      const auto [color, edge] = by_color[i];
      if (color != by_color[i - 1].first) continue;
      result_.coloring[edge] = uncolored;
      if (!result_.flaw.empty()) continue;
      flaw(edge, fmt::format("shares color {} with another edge at {}", color,
                             job_.network.label(VertexId{id})));
    }
  }
}

void Harvest::count_recolored() {
  const topology::Coloring& initial = job_.options.initial;
  for (std::size_t edge = 0; edge < initial.size(); ++edge) {
    const std::uint32_t color = result_.coloring[edge];
    if (color != uncolored && initial[edge] != uncolored && initial[edge] != color) {
      ++stats().recolored_edges;
    }
  }
}

}  // namespace chromesh::coordinator
