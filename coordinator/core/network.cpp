#include "chromesh/coordinator/core/network.hpp"

#include <algorithm>
#include <numeric>
#include <random>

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

  for (const topology::Edge& edge : graph.edges) {
    ++first_[raw(ids_[edge.source]) + 1];
    ++first_[raw(ids_[edge.target]) + 1];
  }
  max_degree_ = *std::ranges::max_element(first_);
  std::partial_sum(first_.begin(), first_.end(), first_.begin());

  // The neighbor's ID is the high half of a key and the edge the low half.
  std::vector<std::uint64_t> keys(far_ends_.size());
  std::vector<std::uint32_t> filled(vertices());
  for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) {
    const std::uint32_t a = raw(ids_[graph.edges[edge].source]);
    const std::uint32_t b = raw(ids_[graph.edges[edge].target]);
    keys[first_[a] + filled[a]++] = std::uint64_t{b} << 32 | edge;
    keys[first_[b] + filled[b]++] = std::uint64_t{a} << 32 | edge;
  }

  // Vertices come up in order of ID, which is the order of each neighbor's ports.
  std::ranges::fill(filled, 0);
  for (std::uint32_t id = 0; id < vertices(); ++id) {
    std::sort(keys.begin() + first_[id], keys.begin() + first_[id + 1]);
    for (std::uint32_t end = first_[id]; end < first_[id + 1]; ++end) {
      const auto neighbor = static_cast<std::uint32_t>(keys[end] >> 32);
      far_ends_[end] = {VertexId{neighbor}, Port{filled[neighbor]++}};
      edges_[end] = static_cast<std::uint32_t>(keys[end]);
    }
  }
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
