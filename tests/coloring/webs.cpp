#include "webs.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "trial.hpp"

namespace chromesh::test {
namespace {

constexpr std::uint32_t tail_edges = shortest_windowed_step + 20;
constexpr std::uint32_t none = topology::uncolored;

/// A graph of degree 3 under construction, with each vertex's neighbor by color.
class Web {
 public:
  explicit Web(const topology::ColoredGraph& start) : by_color_(start.graph.vertices(), empty) {
    for (std::size_t i = 0; i < start.coloring.size(); ++i) {
      join(start.graph.edges[i].source, start.graph.edges[i].target, start.coloring[i]);
    }
  }

  std::uint32_t size() const { return static_cast<std::uint32_t>(by_color_.size()); }
  std::uint32_t across(std::uint32_t v, std::uint32_t color) const { return by_color_[v][color]; }

  void join(std::uint32_t u, std::uint32_t v, std::uint32_t color) {
    edges_.push_back({u, v});
    coloring_.push_back(color);
    if (color == none) return;
    by_color_[u][color] = v;
    by_color_[v][color] = u;
  }

  void join_if_room(std::uint32_t u, std::uint32_t v, std::uint32_t color) {
    if (across(v, color) == none && std::ranges::count(by_color_[v], none) > 1) join(u, v, color);
  }

  std::uint32_t sprout(std::uint32_t from, std::uint32_t color) {
    by_color_.push_back(empty);
    join(from, size() - 1, color);
    return size() - 1;
  }

  topology::ColoredGraph finish() const {
    return {topology::numbered_graph(size(), edges_), coloring_};
  }

 private:
  static constexpr std::array<std::uint32_t, 4> empty{none, none, none, none};
  std::vector<std::array<std::uint32_t, 4>> by_color_;
  std::vector<topology::Edge> edges_;
  topology::Coloring coloring_;
};

/// Where a tip can be: the edge xy of color α, on an (α, β)-path.
struct Tip {
  std::uint32_t x, y, alpha, beta;

  std::array<std::uint32_t, 2> other_colors() const {
    std::vector<std::uint32_t> colors{0, 1, 2, 3};
    std::erase_if(colors, [&](std::uint32_t color) { return color == alpha || color == beta; });
    return {colors[0], colors[1]};
  }
};

/// Follows the path from `leaf` that starts with color `first`, to the window of μ for r = 1.
Tip tip_in_window(const Web& web, std::uint32_t leaf, std::uint32_t first, std::uint32_t second,
                  std::uint32_t mu) {
  Tip tip{leaf, none, second, first};
  for (std::uint32_t hop = 1; hop < 27 * mu + 1; ++hop) {
    tip = {web.across(tip.x, tip.beta), tip.x, tip.beta, tip.alpha};
  }
  return tip;
}

/// The possible tips of the first phase, for the spider whose root is `root`. Each neighbor of the
/// root has the root as its smallest neighbor, so μ = 1.
std::vector<Tip> first_tips(const Web& web, std::uint32_t root) {
  std::vector<Tip> tips;
  for (std::uint32_t color = 0; color < 4; ++color) {
    const std::uint32_t leaf = web.across(root, color);
    if (leaf == none) continue;
    for (std::uint32_t first = 0; first < 4; ++first) {
      if (web.across(root, first) == none)
        tips.push_back(tip_in_window(web, leaf, first, color ^ 1, 1));
    }
  }
  return tips;
}

/// Gives the tip a second fan leaf at which only β is available, and returns that leaf.
std::uint32_t force_inheritance(Web& web, const Tip& tip) {
  const auto [third, fourth] = tip.other_colors();
  web.sprout(tip.y, fourth);
  const std::uint32_t leaf = web.sprout(tip.x, third);
  web.sprout(leaf, fourth);
  return leaf;
}

std::uint32_t grow_tail(Web& web, std::uint32_t from, const Tip& tip, std::uint32_t edges) {
  for (std::uint32_t i = 0; i < edges; ++i)
    from = web.sprout(from, i % 2 == 0 ? tip.alpha : tip.beta);
  return from;
}

/// The half of a spider that a chain from its root can enter.
struct HalfSpider {
  std::uint32_t root;
  std::uint32_t other_end;
  std::vector<Tip> tips;
};

HalfSpider add_half_spider(Web& web, std::uint32_t anchor) {
  const std::uint32_t other_end = web.sprout(anchor, 2);
  const std::uint32_t root = web.sprout(other_end, none);
  web.sprout(other_end, 3);
  for (const std::uint32_t color : {0U, 1U}) {
    const std::uint32_t knee = web.sprout(root, color);
    for (const std::uint32_t first : {2U, 3U})
      grow_tail(web, knee, {0, 0, first, color ^ 1}, tail_edges);
  }
  return {root, other_end, first_tips(web, root)};
}

}  // namespace

topology::ColoredGraph woven_spiders(std::uint64_t seed) {
  constexpr std::uint32_t count = 5;
  std::mt19937_64 random(seed);
  Web web({topology::numbered_graph(count), {}});
  std::vector<HalfSpider> spiders;
  spiders.reserve(count);
  for (std::uint32_t i = 0; i < count; ++i) spiders.push_back(add_half_spider(web, i));

  for (std::uint32_t i = 0; i < count; ++i) {
    for (std::size_t t = 0; t < spiders[i].tips.size(); ++t) {
      const Tip& tip = spiders[i].tips[t];
      if (i > 2) {
        // The fan's second leaf lies on a three-step chain, with which this one then conflicts.
        const Tip& other = spiders[i - 3].tips[t];
        std::uint32_t leaf = other.y;
        for (std::uint64_t back = 1 + random() % 10; back > 0; --back) {
          leaf = web.across(web.across(leaf, other.beta), other.alpha);
        }
        web.sprout(tip.y, tip.other_colors()[1]);
        web.join_if_room(tip.x, leaf, tip.other_colors()[0]);
        continue;
      }
      // An even length, so that the next edge has color α.
      const auto edges = static_cast<std::uint32_t>(i < 2 ? tail_edges : 2 + 2 * (random() % 4));
      const std::uint32_t end = grow_tail(web, force_inheritance(web, tip), tip, edges);
      if (i == 2) {
        // Back to two hops from the root, where the path is abandoned.
        const std::uint32_t color = tip.alpha == 2 || tip.beta == 2 ? 3 : 2;
        web.join_if_room(end, web.across(spiders[i].other_end, color), tip.alpha);
      }
    }
  }
  return web.finish();
}

topology::ColoredGraph three_step_spider() {
  Web web(topology::spider(tail_edges));
  for (const Tip& tip : first_tips(web, 1))
    grow_tail(web, force_inheritance(web, tip), tip, tail_edges);
  return web.finish();
}

}  // namespace chromesh::test
