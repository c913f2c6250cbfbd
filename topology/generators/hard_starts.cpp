// Graphs with one uncolored edge that is hard to color.
#include <array>
#include <utility>

#include "chromesh/topology/generators.hpp"
#include "chromesh/topology/generators/sizes.hpp"

namespace chromesh::topology {
namespace {

/// Grows a graph of five colors from the uncolored edge 0-1.
class TrapBuilder {
 public:
  explicit TrapBuilder(std::uint64_t vertices) : edges_(room_for(vertices, vertices + 16)) {
    edges_.push_back({0, 1});
  }

  void join(std::uint32_t u, std::uint32_t v, std::uint32_t color) {
    edges_.push_back({u, v});
    coloring_.push_back(color);
    used_[u] |= 1U << color;
    used_[v] |= 1U << color;
  }

  std::uint32_t sprout(std::uint32_t from, std::uint32_t color) {
    const auto leaf = static_cast<std::uint32_t>(used_.size());
    used_.push_back(0);
    join(from, leaf, color);
    return leaf;
  }

  void leave_only_free(std::uint32_t vertex, std::uint32_t spare) {
    for (std::uint32_t color = 0; color < 5; ++color) {
      if (color != spare && (used_[vertex] >> color & 1U) == 0) sprout(vertex, color);
    }
  }

  /// Returns the tail's first new vertex. The others have the numbers that follow.
  std::uint32_t tail(std::uint32_t from, std::uint32_t first, std::uint32_t second,
                     std::uint64_t edges) {
    const auto start = static_cast<std::uint32_t>(used_.size());
    for (std::uint64_t i = 0; i < edges; ++i) from = sprout(from, i % 2 == 0 ? first : second);
    return start;
  }

  ColoredGraph finish() {
    return {numbered_graph(used_.size(), std::move(edges_)), std::move(coloring_)};
  }

 private:
  std::vector<Edge> edges_;
  Coloring coloring_ = {uncolored};
  /// For each vertex, a bit for each color at it.
  std::vector<unsigned> used_ = {0, 0};
};

/// A tail from `leaf` in the colors `first` and `second`. Its second and third vertices reach a
/// decoy by the colors `near` and `far`, and the decoy hangs on `anchor` by the color `link`.
struct BaitedTail {
  std::uint32_t leaf, first, second, near, far, link, anchor;
};

}  // namespace

ColoredGraph spider(std::uint64_t tail_edges) {
  const std::uint64_t vertices = 14 + product(16, tail_edges);
  auto edges = room_for(vertices, vertices);
  Coloring coloring;
  const auto grow = [&](std::uint64_t from, std::uint32_t color) {
    edges.push_back(between(from, edges.size() + 1));
    coloring.push_back(color);
    return edges.size();
  };
  grow(0, uncolored);
  for (const std::uint32_t first : {2U, 3U, 0U, 1U}) {
    const std::uint32_t own_pair = first & 2U;
    const std::uint32_t other_pair = own_pair ^ 2U;
    const std::uint64_t knee = grow(first < 2 ? 1 : 0, first);
    for (const std::uint32_t c : {other_pair, other_pair + 1}) {
      const std::uint64_t foot = grow(knee, c);
      for (const std::uint32_t d : {own_pair, own_pair + 1}) {
        std::uint64_t tip = foot;
        for (std::uint64_t i = 0; i < tail_edges; ++i) tip = grow(tip, i % 2 == 0 ? d : c);
      }
    }
  }
  return {numbered_graph(vertices, std::move(edges)), std::move(coloring)};
}

ColoredGraph trap(std::uint64_t tail_edges) {
  require(tail_edges >= 3, "a trap needs tails of at least 3 edges");
  TrapBuilder builder(42 + product(8, tail_edges));
  constexpr std::uint32_t fifth = 4;
  for (const std::uint32_t end : {0U, 1U}) {
    const std::uint32_t free0 = 2 * end;
    const std::uint32_t free1 = free0 + 1;
    const std::uint32_t used0 = free0 ^ 2U;
    const std::uint32_t used1 = used0 + 1;
    const std::uint32_t a = builder.sprout(end, used0);
    const std::uint32_t b = builder.sprout(end, used1);
    const std::uint32_t hub = builder.sprout(end, fifth);
    const std::array<BaitedTail, 4> tails = {{{b, free0, used0, fifth, free1, used1, hub},
                                              {b, free1, used0, fifth, used1, free0, hub},
                                              {a, free0, used1, fifth, free1, used0, hub},
                                              {a, free1, used1, free0, used0, fifth, a}}};
    for (const BaitedTail& tail : tails) {
      const std::uint32_t start = builder.tail(tail.leaf, tail.first, tail.second, tail_edges);
      const std::uint32_t decoy = builder.sprout(tail.anchor, tail.link);
      builder.join(start + 1, decoy, tail.near);
      builder.join(start + 2, decoy, tail.far);
      builder.leave_only_free(start, tail.near);
      builder.leave_only_free(start + 1, tail.far);
    }
    builder.leave_only_free(a, used1);
    builder.leave_only_free(b, used0);
  }
  return builder.finish();
}

}  // namespace chromesh::topology
