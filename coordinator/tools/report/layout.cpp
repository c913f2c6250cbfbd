#include "chromesh/coordinator/tools/report/layout.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <random>

#include "chromesh/coordinator/core/distances.hpp"
#include "chromesh/topology/generators.hpp"

namespace chromesh::coordinator {
namespace {

using topology::Edge;
using topology::Position;

constexpr double golden_angle = 2.399963;

struct Pair {
  std::uint32_t u, v, hops;
};

/// Components are kept as far apart as the widest of them is wide.
std::vector<Pair> all_pairs(std::uint32_t vertices, const std::vector<Edge>& edges) {
  const topology::Graph graph = topology::numbered_graph(vertices, edges);
  const Network network(graph);
  Distances distances(network);
  std::vector<Pair> pairs;
  std::uint32_t diameter = 1;
  for (std::uint32_t u = 0; u < vertices; ++u) {
    distances.start({VertexId{u}});
    for (std::uint32_t v = 0; v < u; ++v) {
      const std::uint32_t hops = distances.to(VertexId{v});
      pairs.push_back({u, v, hops});
      if (hops != Distances::unreachable) diameter = std::max(diameter, hops);
    }
  }
  for (Pair& pair : pairs) pair.hops = std::min(pair.hops, diameter + 1);
  return pairs;
}

/// Turns the drawing so that it is widest from left to right, like the page.
void lay_flat(std::vector<Position>& places) {
  std::complex<double> sum;
  std::complex<double> sum_of_squares;
  for (const auto& [x, y, geographic] : places) {
    sum += std::complex(x, y);
    sum_of_squares += std::complex(x, y) * std::complex(x, y);
  }
  const auto spread = sum_of_squares - sum * sum / static_cast<double>(places.size());
  for (Position& place : places) {
    const auto turned = std::complex(place.x, place.y) * std::polar(1.0, -std::arg(spread) / 2);
    place = {turned.real(), turned.imag()};
  }
}

// Stress is minimized by stochastic gradient descent: each pair in turn moves toward its distance
// in the graph, by less and less.
std::vector<Position> by_stress(std::uint32_t vertices, const std::vector<Edge>& edges) {
  constexpr int passes = 20;
  constexpr double last_rate = 0.05;
  std::mt19937_64 random(1);
  std::vector<Position> places(vertices);
  for (Position& place : places) {
    place = {static_cast<double>(random() % 1000) / 1000,
             static_cast<double>(random() % 1000) / 1000};
  }
  std::vector<Pair> pairs = all_pairs(vertices, edges);
  if (pairs.empty()) return places;
  for (std::size_t i = pairs.size(); i > 1; --i) std::swap(pairs[i - 1], pairs[random() % i]);

  const double first_rate = std::pow(std::ranges::max(pairs, {}, &Pair::hops).hops, 2);
  for (int pass = 0; pass < passes; ++pass) {
    const double rate = first_rate * std::pow(last_rate / first_rate, pass / (passes - 1.0));
    std::ranges::rotate(pairs,
                        pairs.begin() + static_cast<std::ptrdiff_t>(random() % pairs.size()));
    for (const auto& [u, v, hops] : pairs) {
      const double dx = places[u].x - places[v].x;
      const double dy = places[u].y - places[v].y;
      const double length = std::sqrt(dx * dx + dy * dy) + 1e-9;
      const double pull = std::min(rate / hops / hops, 1.0) * (length - hops) / (2 * length);
      places[u] = {places[u].x - pull * dx, places[u].y - pull * dy};
      places[v] = {places[v].x + pull * dx, places[v].y + pull * dy};
    }
  }
  lay_flat(places);
  return places;
}

std::vector<Position> between_neighbors(const std::vector<std::optional<Position>>& given,
                                        const std::vector<Edge>& edges) {
  const Position first =
      **std::ranges::find_if(given, [](const auto& place) { return place.has_value(); });
  std::vector<Position> places;
  double extent = 0;
  for (const auto& place : given) {
    places.push_back(place.value_or(first));
    extent = std::max(extent, std::hypot(places.back().x - first.x, places.back().y - first.y));
  }
  for (int pass = 0; pass < 50; ++pass) {
    std::vector<Position> sums(places.size());
    std::vector<double> degrees(places.size());
    for (const auto [u, v] : edges) {
      for (const auto& [to, from] : {std::pair(u, v), std::pair(v, u)}) {
        sums[to] = {sums[to].x + places[from].x, sums[to].y + places[from].y};
        ++degrees[to];
      }
    }
    for (std::size_t v = 0; v < places.size(); ++v) {
      if (!given[v] && degrees[v] > 0) places[v] = {sums[v].x / degrees[v], sums[v].y / degrees[v]};
    }
  }
  // A leaf would otherwise hide under its neighbor.
  for (std::size_t v = 0; v < places.size(); ++v) {
    if (given[v]) continue;
    const double angle = golden_angle * static_cast<double>(v);
    places[v].x += extent / 25 * std::cos(angle);
    places[v].y += extent / 25 * std::sin(angle);
  }
  return places;
}

}  // namespace

bool is_mostly_placed(const std::vector<std::optional<Position>>& given) {
  const auto first =
      std::ranges::find_if(given, [](const auto& place) { return place.has_value(); });
  if (first == given.end()) return false;
  // Some tools write one position for every vertex.
  const auto elsewhere = [&](const auto& place) { return place && place != *first; };
  return 2 * (std::ranges::count_if(given, elsewhere) + 1) > std::ssize(given);
}

std::vector<Position> lay_out(const std::vector<std::optional<Position>>& given,
                              const std::vector<Edge>& edges) {
  return is_mostly_placed(given) ? between_neighbors(given, edges)
                                 : by_stress(static_cast<std::uint32_t>(given.size()), edges);
}

}  // namespace chromesh::coordinator
