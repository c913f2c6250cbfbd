// The parts of `paper` that need no network: Linial's step and the rounding.
#include <algorithm>
#include <numeric>
#include <random>

#include "chromesh/node/coloring/paper/rounding.hpp"
#include "support/catch.hpp"

using namespace chromesh::coloring::paper;

namespace {

struct Multigraph {
  /// For each node and port, the neighbor and its port.
  std::vector<std::vector<std::pair<std::size_t, std::size_t>>> ports;
  std::vector<std::uint64_t> colors;
};

/// Nearly regular, with parallel edges, and distinct colors that are multiples of `spacing`.
Multigraph random_multigraph(std::mt19937_64& random, std::size_t nodes, std::size_t degree,
                             std::uint64_t spacing) {
  Multigraph graph{decltype(Multigraph::ports)(nodes), {}};
  for (std::size_t v = 0; v < nodes; ++v) graph.colors.push_back(v * spacing);
  for (std::size_t attempt = 0; attempt < nodes * degree; ++attempt) {
    const std::size_t u = random() % nodes;
    const std::size_t v = random() % nodes;
    for (std::uint64_t copies = 1 + random() % 3; copies > 0 && u != v; --copies) {
      if (std::max(graph.ports[u].size(), graph.ports[v].size()) == degree) break;
      graph.ports[u].emplace_back(v, graph.ports[v].size());
      graph.ports[v].emplace_back(u, graph.ports[u].size() - 1);
    }
  }
  return graph;
}

std::uint64_t count_edges(const Multigraph& graph, const auto& predicate) {
  std::uint64_t count = 0;
  for (std::size_t u = 0; u < graph.ports.size(); ++u) {
    for (const auto& [v, port] : graph.ports[u]) {
      if (u < v && predicate(u, v)) ++count;
    }
  }
  return count;
}

/// Returns the number of nodes that spoke.
std::size_t exchange(const Multigraph& graph, std::vector<Rounding>& nodes, std::uint64_t number) {
  std::vector<std::pair<std::size_t, std::uint64_t>> spoken;
  for (std::size_t u = 0; u < nodes.size(); ++u) {
    if (nodes[u].next_exchange() != number) continue;
    const auto value = nodes[u].speak();
    if (value || !nodes[u].is_live()) spoken.emplace_back(u, value.value_or(0));
  }
  for (const auto& [u, value] : spoken) {
    for (const auto& [v, port] : graph.ports[u]) nodes[v].hear(number, port, value);
  }
  return spoken.size();
}

std::vector<Rounding> start_rounding(const Multigraph& graph, const RoundingPlan& plan) {
  std::vector<Rounding> nodes;
  nodes.reserve(graph.ports.size());
  for (std::size_t v = 0; v < graph.ports.size(); ++v) {
    nodes.emplace_back(plan, graph.colors[v], graph.ports[v].size());
  }
  return nodes;
}

/// The rounding as docs/paper.md states it, on the whole graph: each choice is made anew in each
/// step, in sight of all others.
class CentralRounding {
 public:
  CentralRounding(const Multigraph& graph, const RoundingPlan& plan)
      : shares(graph.ports.size(), 1), graph_(graph), plan_(plan) {}

  void step(std::uint64_t i) {
    std::vector<std::uint64_t> colors = graph_.colors;
    for (const RoundingPlan::Reduction& reduction : plan_.reductions) {
      colors = reduce(colors, reduction);
    }
    choose_classes(colors);
    std::vector<std::size_t> order(shares.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t u) { return classes[u]; });
    const std::uint64_t k = plan_.steps;
    for (const std::size_t u : order) {
      const auto sum = around(u, [&](auto v) { return classes[v] == classes[u] ? 0 : shares[v]; });
      shares[u] = (3 * k - i) * sum < (2 * k << k) ? 2 * shares[u] : 0;
    }
  }

  std::vector<std::uint64_t> shares;  // in units of 2^-k
  std::vector<std::uint64_t> classes;

 private:
  std::uint64_t around(std::size_t u, const auto& weight) const {
    std::uint64_t sum = 0;
    for (const auto& [v, port] : graph_.ports[u]) {
      if (shares[v] > 0) sum += static_cast<std::uint64_t>(weight(v));
    }
    return sum;
  }
  std::uint64_t edges(std::size_t u) const {
    return around(u, [](auto) { return 1; });
  }

  std::vector<std::uint64_t> reduce(const std::vector<std::uint64_t>& colors,
                                    const RoundingPlan::Reduction& reduction) const {
    const Polynomials& family = reduction.family;
    std::vector<std::uint64_t> reduced;
    for (std::size_t u = 0; u < colors.size(); ++u) {
      std::uint64_t point = 0;
      const auto collides = [&](auto v) {
        return colors[v] != colors[u] &&
               family.value(colors[v], point) == family.value(colors[u], point);
      };
      while (around(u, collides) * family.prime > reduction.degree * edges(u)) ++point;
      reduced.push_back(family.reduce(colors[u], point));
    }
    return reduced;
  }

  void choose_classes(const std::vector<std::uint64_t>& colors) {
    const std::uint64_t q = plan_.classes;
    classes.assign(colors.size(), 0);
    std::vector<std::size_t> undecided(colors.size());
    std::iota(undecided.begin(), undecided.end(), 0);
    for (std::uint64_t t = 0; !undecided.empty(); ++t) {
      for (const std::size_t u : undecided) classes[u] = ((1 + colors[u] / q) * t + colors[u]) % q;
      std::erase_if(undecided, [&](std::size_t u) {
        const auto same = [&](auto v) {
          return colors[v] != colors[u] && classes[v] == classes[u];
        };
        return around(u, same) * q <= 2 * edges(u);
      });
    }
  }

  const Multigraph& graph_;
  const RoundingPlan& plan_;
};

/// Σx − η·Σ x_u·x_v after step i, in units of 2^−2k/(2k), in which it is a whole number.
std::int64_t potential(const Multigraph& graph, const std::vector<Rounding>& nodes, std::int64_t k,
                       std::int64_t i) {
  const auto live = std::ranges::count_if(nodes, &Rounding::is_live);
  const auto edges = static_cast<std::int64_t>(
      count_edges(graph, [&](auto u, auto v) { return nodes[u].is_live() && nodes[v].is_live(); }));
  return (2 * k * live << (k + i)) - ((3 * k - i) * edges << (2 * i));
}

}  // namespace

TEST_CASE("Linial's step, by counts of collisions alone, keeps a coloring proper as it shrinks") {
  const auto seed = GENERATE(range(0U, 20U));
  CAPTURE(seed);
  std::mt19937_64 random(seed);
  const std::size_t degree = 2 + seed;
  const std::uint64_t parts = 2 + seed % 3;
  Multigraph graph = random_multigraph(random, 100, degree, 1'000'003);
  const LinialPlan plan(100'000'300, degree);
  REQUIRE(plan.final_colors <= 16 * degree * degree);

  for (std::size_t reduction = 0; reduction < plan.primes.size(); ++reduction) {
    const Polynomials family = plan.family(reduction);
    std::vector<std::uint64_t> reduced;
    for (std::size_t u = 0; u < graph.ports.size(); ++u) {
      PointRange range{0, family.prime};
      for (auto level = PointRange::levels(family.prime, parts); level > 0; --level) {
        std::vector<std::uint64_t> counts(parts - 1);
        for (const auto& [v, port] : graph.ports[u]) {
          for (std::size_t i = 0; i < counts.size(); ++i) {
            counts[i] += range.part(i, parts).collisions(family, graph.colors[u], graph.colors[v]);
          }
        }
        range = range.narrowed(counts);
      }
      REQUIRE(range.size == 1);
      reduced.push_back(family.reduce(graph.colors[u], range.first));
    }
    graph.colors = reduced;
    REQUIRE(count_edges(graph, [&](auto u, auto v) { return reduced[u] == reduced[v]; }) == 0);
  }
  CHECK(std::ranges::max(graph.colors) < plan.final_colors);
}

TEST_CASE("the rounding's potential never falls, and leaves N/(4D) independent nodes") {
  const auto seed = GENERATE(range(0U, 40U));
  CAPTURE(seed);
  std::mt19937_64 random(seed);
  const std::size_t degree = 1 + seed * seed / 8;
  const std::size_t count = 40 + random() % 200;
  const RoundingPlan plan(degree, seed % 4 < 2 ? 1'000'000 : std::uint64_t{1} << 62);
  REQUIRE(plan.reductions.size() == (seed % 4 < 2 ? 1 : 2));
  // Colors that are all multiples of p collide at the first point, and so need the later ones.
  const std::uint64_t spacing = seed % 2 == 0   ? plan.reductions[0].family.prime
                                : seed % 4 == 1 ? 1
                                                : 9'007'199'254'740'881;
  const Multigraph graph = random_multigraph(random, count, degree, spacing);
  const std::int64_t k = plan.steps;

  std::vector<Rounding> nodes = start_rounding(graph, plan);
  CentralRounding central(graph, plan);
  std::int64_t before = potential(graph, nodes, k, 0);
  CHECK(before * 4 * static_cast<std::int64_t>(degree) >= 2 * k * static_cast<std::int64_t>(count)
                                                              << (2 * k));

  std::uint64_t number = 0;
  exchange(graph, nodes, number++);
  for (std::int64_t step = 1; step <= k; ++step) {
    CAPTURE(step);
    for (std::uint64_t i = 0; i < plan.reductions.size() + plan.classes; ++i) {
      exchange(graph, nodes, number++);
    }
    const auto live = [&](auto u, auto v) { return nodes[u].is_live() && nodes[v].is_live(); };
    const auto same = [&](auto u, auto v) {
      return live(u, v) && nodes[u].color_class() == nodes[v].color_class();
    };
    CHECK(count_edges(graph, same) * 9 * plan.steps <= count_edges(graph, live));
    for (std::uint64_t i = 0; i < plan.classes; ++i) exchange(graph, nodes, number++);
    const std::int64_t after = potential(graph, nodes, k, step);
    CHECK(after >= std::exchange(before, after));

    // Silence and sleep change no choice. Only a node without live neighbors needs no class.
    central.step(static_cast<std::uint64_t>(step));
    for (std::size_t v = 0; v < count; ++v) REQUIRE(nodes[v].is_live() == (central.shares[v] > 0));
    REQUIRE(count_edges(graph, [&](auto u, auto v) {
              return live(u, v) && (nodes[u].color_class() != central.classes[u] ||
                                    nodes[v].color_class() != central.classes[v]);
            }) == 0);
  }
  REQUIRE(number == plan.exchanges());

  const std::int64_t selected = std::ranges::count_if(nodes, &Rounding::is_selected);
  CHECK((2 * k * selected << (2 * k)) >= before);
  CHECK(static_cast<std::size_t>(selected) * 4 * degree >= count);
  CHECK(count_edges(graph, [&](auto u, auto v) {
          return nodes[u].is_selected() && nodes[v].is_selected();
        }) == 0);
}

TEST_CASE("a node of the rounding is silent and asleep until its share is at risk") {
  std::mt19937_64 random(1);
  const Multigraph graph = random_multigraph(random, 100, 6, 1);
  const RoundingPlan plan(std::uint64_t{1} << 30, 100);
  std::vector<Rounding> nodes = start_rounding(graph, plan);
  CHECK(exchange(graph, nodes, 0) == 100);
  std::uint64_t number = 1;
  for (; number <= plan.exchanges_per_step(); ++number)
    REQUIRE(exchange(graph, nodes, number) == 0);
  // Six shares of 2^-3 do not add up to 1/η.
  for (const Rounding& node : nodes) {
    REQUIRE(node.next_exchange().value_or(plan.exchanges()) > 27 * plan.exchanges_per_step());
  }
  while (number < plan.exchanges()) exchange(graph, nodes, number++);
  CHECK(std::ranges::count_if(nodes, &Rounding::is_live) < 100);
}

TEST_CASE("the least prime from a number on is that of trial division, also past 64 bits") {
  std::uint64_t next = 20'011;
  for (std::uint64_t number = next; number >= 2; --number) {
    std::uint64_t divisor = 2;
    while (divisor * divisor <= number && number % divisor != 0) ++divisor;
    if (divisor * divisor > number) next = number;
    REQUIRE(least_prime_from(number) == next);
  }
  // The first is 149491 · 747451 · 34233211, and passes for a prime to all bases up to 31.
  CHECK(least_prime_from(3'825'123'056'546'413'051) > 3'825'123'056'546'413'051);
  CHECK(least_prime_from(Big(1) << 64) == (Big(1) << 64) + 13);
}
