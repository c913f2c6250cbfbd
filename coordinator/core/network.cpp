#include "chromesh/coordinator/core/network.hpp"

#include <algorithm>
#include <numeric>
#include <random>
#include <unordered_set>
#include <utility>

#include <fmt/format.h>
#include "chromesh/protocol/bits.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

// std::shuffle differs between standard libraries, and a seed must mean the same everywhere.
void shuffle(std::span<std::uint32_t> values, std::mt19937_64& random) {
  for (std::size_t left = values.size(); left > 1; --left) {
    std::swap(values[left - 1], values[random() % left]);
  }
}

// Floyd's sampling. The largest number of 32 bits is left out, as programs may use it for "none".
std::vector<VertexId> scatter(std::uint32_t count, std::uint32_t bits, std::mt19937_64& random) {
  const std::uint64_t bound = std::min<std::uint64_t>(std::uint64_t{1} << bits, UINT32_MAX);
  if (count > bound) {
    throw InputError(fmt::format("--id-bits {}: {} vertices need at least {}", bits, count,
                                 bits_for(count - 1)));
  }
  std::unordered_set<std::uint64_t> taken(count);
  std::vector<VertexId> ids;
  for (std::uint64_t last = bound - count; last < bound; ++last) {
    const std::uint64_t drawn = random() % (last + 1);
    ids.push_back(static_cast<VertexId>(*taken.insert(taken.contains(drawn) ? last : drawn).first));
  }
  std::ranges::sort(ids);
  return ids;
}

}  // namespace

Network::Network(const topology::Graph& graph, const Numbering& numbering)
    : graph_(graph),
      ids_(graph.vertices()),
      positions_(graph.vertices()),
      first_(std::size_t{graph.vertices()} + 1),
      far_ends_(2 * graph.edges.size()),
      edges_(2 * graph.edges.size()) {
  std::iota(positions_.begin(), positions_.end(), 0U);
  const bool permuted = numbering.id_seed || numbering.id_bits > 0;
  std::mt19937_64 random(numbering.id_seed.value_or(0));
  if (permuted) shuffle(positions_, random);
  if (numbering.id_bits > 0) told_ids_ = scatter(vertices(), numbering.id_bits, random);
  for (std::uint32_t id = 0; id < vertices(); ++id) ids_[positions_[id]] = VertexId{id};

  const auto ends = [&](std::size_t edge) {
    const auto [source, target] = graph.edges[edge];
    return permuted ? std::pair(raw(ids_[source]), raw(ids_[target])) : std::pair(source, target);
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
  constexpr std::uint32_t ahead = 16;
  for (std::uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
    if (edge + 2 * ahead < graph.edges.size())
      __builtin_prefetch(&next[ends(edge + 2 * ahead).second], 1);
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
  for (std::size_t end = 0; end < far_ends_.size(); ++end) {
    if (end + ahead < far_ends_.size())
      __builtin_prefetch(&next[raw(far_ends_[end + ahead].vertex)], 1);
    edges_[end] = raw(std::exchange(far_ends_[end].port, Port{next[raw(far_ends_[end].vertex)]++}));
  }
  if (numbering.port_seed) shuffle_ports(*numbering.port_seed);
}

void Network::shuffle_ports(std::uint64_t seed) {
  sorted_ports_ = false;
  std::mt19937_64 random(seed);
  std::vector<std::uint32_t> new_ports(far_ends_.size());
  for (std::uint32_t id = 0; id < vertices(); ++id) {
    const std::span<std::uint32_t> own =
        std::span(new_ports).subspan(first_[id], degree(VertexId{id}));
    std::iota(own.begin(), own.end(), 0U);
    shuffle(own, random);
  }
  const std::vector<FarEnd> far_ends = far_ends_;
  const std::vector<std::uint32_t> edges = edges_;
  for (std::uint32_t id = 0; id < vertices(); ++id) {
    for (std::uint32_t end = first_[id]; end < first_[id + 1]; ++end) {
      const auto [neighbor, port] = far_ends[end];
      far_ends_[first_[id] + new_ports[end]] = {neighbor,
                                                Port{new_ports[first_[raw(neighbor)] + raw(port)]}};
      edges_[first_[id] + new_ports[end]] = edges[end];
    }
  }
}

VertexId Network::vertex_told(VertexId told) const {
  if (told_ids_.empty()) return told;
  return static_cast<VertexId>(std::ranges::lower_bound(told_ids_, told) - told_ids_.begin());
}

std::optional<std::uint32_t> Network::edge_between(VertexId from, VertexId to) const {
  if (degree(to) < degree(from)) std::swap(from, to);
  const std::span<const FarEnd> ends = far_ends(from);
  const auto found = sorted_ports_ ? std::ranges::lower_bound(ends, to, {}, &FarEnd::vertex)
                                   : std::ranges::find(ends, to, &FarEnd::vertex);
  if (found == ends.end() || found->vertex != to) return {};
  return edges(from)[static_cast<std::size_t>(found - ends.begin())];
}

std::array<FarEnd, 2> Network::ends_of(std::uint32_t edge) const {
  const VertexId source = id_at(graph_.edges[edge].source);
  const VertexId target = id_at(graph_.edges[edge].target);
  const VertexId near = degree(source) <= degree(target) ? source : target;
  const auto port =
      static_cast<std::uint32_t>(std::ranges::find(edges(near), edge) - edges(near).begin());
  const FarEnd own{near, Port{port}};
  const FarEnd other = far_ends(near)[port];
  return near == source ? std::array{own, other} : std::array{other, own};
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
