#include "chromesh/coordinator/problems/coloring/repairs.hpp"

namespace chromesh::coordinator {

Repairs::Repairs(const Job& job)
    : job_(job),
      colors_(job.options.initial),
      up_(job.graph.edges.size(), true),
      distances_(job.network, &up_) {
  colors_.resize(job.network.graph().edges.size(), no_value);
  up_.resize(colors_.size());
  uncolored_ = static_cast<std::uint64_t>(
      std::ranges::count(std::span(colors_).first(job.graph.edges.size()), no_value));
}

// The events of a daemon that was lost are missing, so what is left need not fit together.
void Repairs::set(std::uint32_t edge, std::uint32_t color) {
  if (!up_[edge]) return;
  if (!costs_.empty()) colors_before_.try_emplace(edge, colors_[edge]);
  if (std::exchange(colors_[edge], color) == no_value) --uncolored_;
  if (color == no_value) ++uncolored_;
}

void Repairs::shift(const ShiftedChain& chain) {
  const std::vector<ChainEdge> edges = chain.edges_in(job_.network);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    set(edges[i].edge, i + 1 < edges.size() ? colors_[edges[i + 1].edge] : chain.color);
  }
}

std::optional<std::uint32_t> Repairs::edge_with(VertexId vertex, std::uint32_t color) const {
  for (const std::uint32_t edge : job_.network.edges(vertex)) {
    if (colors_[edge] == color) return edge;
  }
  return {};
}

Recoloring Repairs::recolor(Recoloring edges) {
  const std::size_t given = edges.size();
  for (const auto& [edge, color] : edges) set(edge, no_value);
  for (std::size_t i = 0; i < given; ++i) {
    const auto [edge, color] = edges[i];
    for (const FarEnd& end : job_.network.ends_of(edge)) {
      const Recoloring dropped = drop(end.vertex, color);
      edges.insert(edges.end(), dropped.begin(), dropped.end());
    }
    set(edge, color);
  }
  return edges;
}

Recoloring Repairs::drop(VertexId vertex, std::uint32_t color) {
  const std::optional<std::uint32_t> edge = edge_with(vertex, color);
  if (!edge) return {};
  set(*edge, no_value);
  return {{*edge, no_value}};
}

Recoloring Repairs::change(std::size_t number) {
  const std::vector<Change>& changes = job_.history->changes();
  const Change& change = changes[number];
  if (number > 0 && changes[number - 1].round != change.round) finish();
  costs_.emplace_back();
  for (const std::uint32_t edge : change.edges) {
    set(edge, no_value);
    colors_before_.erase(edge);
    up_[edge] = change.adds();
    uncolored_ = change.adds() ? uncolored_ + 1 : uncolored_ - 1;
    for (const FarEnd& end : job_.network.ends_of(edge)) told_.push_back(end.vertex);
  }

  Recoloring outside_palette;
  if (!change.restart ||
      (number + 1 < changes.size() && changes[number + 1].round == change.round)) {
    return outside_palette;
  }
  const std::uint64_t palette = job_.history->era_at(change.round).algorithm->palette();
  for (std::uint32_t edge = 0; edge < colors_.size(); ++edge) {
    if (colors_[edge] == no_value || colors_[edge] < palette) continue;
    set(edge, no_value);
    outside_palette.emplace_back(edge, no_value);
  }
  return outside_palette;
}

void Repairs::finish() {
  Cost cost;
  distances_.start(std::exchange(told_, {}));
  for (const auto& [edge, before] : std::exchange(colors_before_, {})) {
    if (before == no_value || before == colors_[edge]) continue;
    ++cost.recolored_edges;
    for (const FarEnd& end : job_.network.ends_of(edge)) {
      const std::uint32_t hops = distances_.to(end.vertex);
      if (hops != Distances::unreachable) cost.reach = std::max(cost.reach, hops);
    }
  }
  std::ranges::fill(std::span(costs_).subspan(std::exchange(first_open_, costs_.size())), cost);
}

}  // namespace chromesh::coordinator
