// The parts of `paper` that need no network: Linial's step, the rounding, and the schedule.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "chromesh/node/coloring/paper/schedule.hpp"
#include "support/catch.hpp"
#include "trial.hpp"

using namespace chromesh;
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

void exchange(const Multigraph& graph, std::vector<Rounding>& nodes, std::uint64_t number) {
  std::vector<std::tuple<std::size_t, std::size_t, std::uint64_t>> letters;
  for (std::size_t u = 0; u < nodes.size(); ++u) {
    if (nodes[u].next_exchange() != number) continue;
    const auto value = nodes[u].speak();
    if (!value) continue;
    for (const auto port : nodes[u].live_ports()) {
      letters.emplace_back(graph.ports[u][port].first, graph.ports[u][port].second, *value);
    }
  }
  for (const auto& [v, port, value] : letters) nodes[v].hear(number, port, value);
}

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

  for (const Polynomials& family : plan.reductions) {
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
  // Colors that are all multiples of p collide at the first point, and so need the later ones.
  const std::uint64_t spacing =
      seed % 2 == 0 ? RoundingPlan(degree, 1'000'000).first_colors.prime : 1;
  const Multigraph graph = random_multigraph(random, count, degree, spacing);
  const RoundingPlan plan(degree, 1'000'000);
  const std::int64_t k = plan.steps;

  std::vector<Rounding> nodes;
  nodes.reserve(count);
  for (std::size_t v = 0; v < count; ++v)
    nodes.emplace_back(plan, graph.colors[v], graph.ports[v].size());
  std::int64_t before = potential(graph, nodes, k, 0);
  CHECK(before * 4 * static_cast<std::int64_t>(degree) >= 2 * k * static_cast<std::int64_t>(count)
                                                              << (2 * k));

  std::uint64_t number = 0;
  exchange(graph, nodes, number++);
  for (std::int64_t step = 1; step <= k; ++step) {
    CAPTURE(step);
    for (std::uint64_t i = 0; i <= plan.classes; ++i) exchange(graph, nodes, number++);
    const auto live = [&](auto u, auto v) { return nodes[u].is_live() && nodes[v].is_live(); };
    const auto same = [&](auto u, auto v) {
      return live(u, v) && nodes[u].color_class() == nodes[v].color_class();
    };
    CHECK(count_edges(graph, same) * 9 * plan.steps <= count_edges(graph, live));
    for (std::uint64_t i = 0; i < plan.classes; ++i) exchange(graph, nodes, number++);
    const std::int64_t after = potential(graph, nodes, k, step);
    CHECK(after >= std::exchange(before, after));
  }
  REQUIRE(number == plan.exchanges());

  const std::int64_t selected = std::ranges::count_if(nodes, &Rounding::is_selected);
  CHECK((2 * k * selected << (2 * k)) >= before);
  CHECK(static_cast<std::size_t>(selected) * 4 * degree >= count);
  CHECK(count_edges(graph, [&](auto u, auto v) {
          return nodes[u].is_selected() && nodes[v].is_selected();
        }) == 0);
}

TEST_CASE("slots are numbered without gaps, and each lasts as long as its bound") {
  // With ℓ below n, no slot is longer than the rounds in which vertices may be active.
  const Schedule schedule({12, 2, 32, {{"step-length", 1}, {"conflict-degree", 2}}});
  std::uint64_t round = 1;
  for (std::uint32_t epoch = 0; epoch < 3; ++epoch) {
    const Layout& layout = schedule.layout(epoch);
    for (std::uint64_t slot = 0; slot < layout.timetable.slots(); ++slot) {
      const Position position = layout.timetable.locate(slot);
      REQUIRE(layout.timetable.slot_of(position) == slot);
      const Round start =
          epoch + slot == 0 ? first_round : Round{schedule.first_slot(epoch) + slot, 0};
      REQUIRE(schedule.round_number(start) == std::to_string(round));
      if (position.part == Part::unused) continue;
      round += schedule.active_rounds(layout, layout.timetable.run_of(position));
    }
  }
}

TEST_CASE("by default ℓ is 1584(Δ+1)²², and a given one doubles up to that") {
  // A search slot has ℓ+2 hops of one round each when four tokens fit a message, and one more.
  const auto search_rounds = [](const Schedule& schedule, std::uint32_t epoch) {
    const auto start = [&](Part part) {
      const std::uint64_t slot =
          schedule.layout(epoch).timetable.slot_of({Block::first_phase, 0, part});
      const std::string number = schedule.round_number({schedule.first_slot(epoch) + slot, 0});
      return std::stoull(number.substr(number.size() - std::min<std::size_t>(number.size(), 18)));
    };
    constexpr std::uint64_t modulus = 1'000'000'000'000'000'000;
    return (modulus + start(Part::path) - start(Part::search)) % modulus;
  };
  constexpr std::uint64_t full = 1584 * std::uint64_t{31'381'059'609};
  CHECK(search_rounds(Schedule({8, 2, 1000, {}}), 1) == full + 3);
  const Schedule doubling({8, 2, 1000, {{"step-length", 5}}});
  CHECK(search_rounds(doubling, 1) == 5 + 3);
  CHECK(search_rounds(doubling, 11) == 5 * 1024 + 3);
  CHECK(search_rounds(doubling, 500) == full + 3);
  CHECK(doubling.bounds().phases == 3);
}

TEST_CASE("rounds_exact is the last round with a message, however many digits it has") {
  const auto graph = topology::petersen();
  const Schedule schedule({10, 3, 32, {}});
  Round last;
  const auto trial = test::color(test::algorithm("paper"), graph, {}, [&](const auto& record) {
    if (record.messages > 0) last = record.round;
  });
  CHECK(trial.stats.rounds_exact == schedule.round_number(last));
  CHECK(trial.stats.rounds_exact.size() > 25);
  CHECK(trial.stats.rounds_exact.size() < schedule.last_round().size());
  CHECK(trial.stats.active_rounds < 10'000);
}

TEST_CASE("a graph whose schedule cannot be numbered is refused") {
  CHECK_THROWS_WITH(test::color("paper", topology::star(1001)), Mentions("Δ up to 1000"));
  CHECK_NOTHROW(Schedule({1'000'000, 3, 160, {}}));
  CHECK_NOTHROW(Schedule({5000, 1000, 104, {}}));
}
