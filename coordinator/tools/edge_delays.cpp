#include "chromesh/coordinator/tools/edge_delays.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <numbers>
#include <variant>

#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

constexpr double earth_radius_km = 6371;
/// Of light in glass.
constexpr double km_per_ms = 200;

/// By the haversine formula.
double great_circle_km(const topology::Position& a, const topology::Position& b) {
  constexpr double degree = std::numbers::pi / 180;
  const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * degree / 2), 2); };
  const double half_chord_squared =
      haversine(b.y - a.y) + std::cos(a.y * degree) * std::cos(b.y * degree) * haversine(b.x - a.x);
  return 2 * earth_radius_km * std::asin(std::sqrt(std::min(half_chord_squared, 1.0)));
}

/// "10", "10 ms", "0.01s".
double milliseconds_in(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, double>, 5> units{
      {{"ns nanosecond nanoseconds", 1e-6},
       {"us \u00b5s \u03bcs usec microsecond microseconds", 1e-3},
       {"ms msec millisecond milliseconds", 1},
       {"s sec secs second seconds", 1e3},
       {"min mins minute minutes", 6e4}}};
  const std::size_t digits = text.find_last_of("0123456789.") + 1;
  const std::optional<double> number = parse_number(text.substr(0, digits));
  if (!number) throw InputError(quote(text) + " is not a time, such as 10 or '10 ms'");
  const std::string_view unit = trim(text.substr(digits));
  if (unit.empty()) return *number;
  for (const auto& [names, factor] : units) {
    if (is_one_of(unit, names)) return *number * factor;
  }
  throw InputError(fmt::format("{} has the unit {}; the units are ns, us, ms, s and min",
                               quote(text), quote(unit)));
}

/// What the edge lacks, if it has no delay.
struct Lack {
  std::string what;
};

std::variant<double, Lack> by_distance(const topology::Graph& graph, topology::Edge edge,
                                       bool has_scale) {
  for (const std::uint32_t end : {edge.source, edge.target}) {
    if (graph.positions.empty() || !graph.positions[end])
      return Lack{quote(graph.names[end]) + " has no coordinates"};
  }
  const topology::Position& a = *graph.positions[edge.source];
  const topology::Position& b = *graph.positions[edge.target];
  if (a.geographic && b.geographic) return great_circle_km(a, b) / km_per_ms;
  if (a.geographic || b.geographic) {
    return Lack{quote(graph.names[a.geographic ? edge.target : edge.source]) +
                " has no longitude and latitude"};
  }
  if (has_scale) return std::hypot(a.x - b.x, a.y - b.y);
  throw InputError(
      "its ends have x and y, not a longitude and a latitude; give a 'scale' in ms for each unit");
}

std::variant<double, Lack> by_attribute(const topology::Graph& graph, std::size_t edge,
                                        const std::string& name) {
  const auto values = graph.edge_attributes.find(name);
  if (values == graph.edge_attributes.end() || values->second[edge].empty())
    return Lack{"it has no " + quote(name)};
  return milliseconds_in(values->second[edge]);
}

}  // namespace

double DelaySource::delay_ms(const topology::Graph& graph, std::size_t edge) const {
  try {
    const auto found = from == distance ? by_distance(graph, graph.edges[edge], scale.has_value())
                                        : by_attribute(graph, edge, from);
    if (const Lack* lack = std::get_if<Lack>(&found)) {
      if (otherwise_ms) return *otherwise_ms;
      throw InputError(lack->what + "; 'otherwise' gives such links a delay");
    }
    const double ms = std::get<double>(found) * scale.value_or(1);
    if (ms >= 0 && ms <= max_delay_ms) return ms;
    throw InputError(fmt::format("a delay of {:g} ms is not from 0 to {:g}", ms, max_delay_ms));
  } catch (const InputError& error) {
    const auto [source, target] = graph.edges[edge];
    throw InputError(fmt::format("edge {} - {}: {}", quote(graph.names[source]),
                                 quote(graph.names[target]), error.what()));
  }
}

}  // namespace chromesh::coordinator
