#include "chromesh/coordinator/core/network.hpp"

#include <algorithm>
#include <numeric>
#include <random>
#include <utility>

#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

// std::shuffle differs between standard libraries, and a seed must mean the same everywhere.
void shuffle(std::vector<std::uint32_t>& values, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  for (std::size_t left = values.size(); left > 1; --left) {
    std::swap(values[left - 1], values[random() % left]);
  }
}

}  // namespace

Network::Network(const topology::Graph& graph, std::optional<std::uint64_t> id_seed)
    : graph_(graph),
      ids_(graph.vertices()),
      positions_(graph.vertices()),
      first_(std::size_t{graph.vertices()} + 1),
      far_ends_(2 * graph.edges.size()),
      edges_(2 * graph.edges.size()) {
  std::iota(positions_.begin(), positions_.end(), 0U);
  if (id_seed) shuffle(positions_, *id_seed);
  for (std::uint32_t id = 0; id < vertices(); ++id) ids_[positions_[id]] = VertexId{id};

  const auto ends = [&](std::size_t edge) {
    const auto [source, target] = graph.edges[edge];
    return id_seed ? std::pair(raw(ids_[source]), raw(ids_[target])) : std::pair(source, target);
  };
  for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) {
    const auto [a, b] = ends(edge);
    ++first_[a + 1];
    ++first_[b + 1];
  }
  max_degree_ = *std::ranges::max_element(first_);
  std::partial_sum(first_.begin(), first_.end(), first_.begin());

  // Until a vertex's ends are sorted, each holds its edge in place of the far port.
  std::vector<std::uint32_t> next = first_;
  for (std::uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
    constexpr std::uint32_t ahead = 16;
    if (edge + ahead < graph.edges.size())
      __builtin_prefetch(far_ends_.data() + next[ends(edge + ahead).second], 1);
    const auto [a, b] = ends(edge);
    far_ends_[next[a]++] = {VertexId{b}, Port{edge}};
    far_ends_[next[b]++] = {VertexId{a}, Port{edge}};
  }
  for (std::uint32_t id = 0; id < vertices(); ++id)
    std::ranges::sort(std::span(far_ends_).subspan(first_[id], degree(VertexId{id})), {},
                      &FarEnd::vertex);

  // Vertices come up in order of ID, which is the order of each neighbor's ports.
  std::ranges::fill(next, 0);
  for (std::size_t end = 0; end < far_ends_.size(); ++end)
    edges_[end] = raw(std::exchange(far_ends_[end].port, Port{next[raw(far_ends_[end].vertex)]++}));
}

std::string Network::label(VertexId id) const { return "'" + printable(name(id)) + "'"; }

std::string Network::label(VertexId from, VertexId to) const {
  return label(from) + " -> " + label(to);
}

std::vector<Color> Network::by_port(VertexId id, const EdgeValues& values) const {
  std::vector<Color> own;
  if (values.empty()) return own;
  own.reserve(degree(id));
  for (const std::uint32_t edge : edges(id)) own.push_back(Color{values[edge]});
  return own;
}

}  // namespace chromesh::coordinator
