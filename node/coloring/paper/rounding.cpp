#include "chromesh/node/coloring/paper/rounding.hpp"

#include <algorithm>
#include <stdexcept>

#include "chromesh/protocol/bits.hpp"

namespace chromesh::coloring::paper {

RoundingPlan::RoundingPlan(std::uint64_t max_degree, std::uint64_t input_colors)
    : steps(bits_for(std::max<std::uint64_t>(max_degree, 2) - 1)), first_colors{0, 0} {
  do {
    ++first_colors.degree;
    first_colors.prime = least_prime_from(std::uint64_t{18} * steps * first_colors.degree);
  } while (!first_colors.covers(input_colors));
  classes = least_prime_from(std::max(std::uint64_t{72} * steps, first_colors.prime + 1));
  largest_value = std::max({input_colors, first_colors.prime * first_colors.prime, classes}) - 1;
}

Rounding::Rounding(const RoundingPlan& plan, std::uint64_t color, std::uint64_t degree)
    : plan_(plan), neighbors_(degree), color_(color) {}

std::uint64_t Rounding::count_live(auto predicate) const {
  return static_cast<std::uint64_t>(std::ranges::count_if(
      neighbors_, [&](const Neighbor& neighbor) { return neighbor.live && predicate(neighbor); }));
}

std::optional<std::uint64_t> Rounding::speak() {
  const std::uint64_t exchange = next_.value();
  next_ = exchange + 1;
  if (exchange == 0) return color_;
  const auto step = static_cast<std::uint32_t>((exchange - 1) / plan_.exchanges_per_step()) + 1;
  const std::uint64_t offset = (exchange - 1) % plan_.exchanges_per_step();
  const std::uint64_t step_start = exchange - offset;

  if (offset == 0) {
    // With no live neighbor the share would double in every step, and no one would hear of it.
    if (std::ranges::none_of(neighbors_, &Neighbor::live)) return next_ = std::nullopt;
    for (Neighbor& neighbor : neighbors_) neighbor.color_class.reset();
    return first_color_ = choose_first_color();
  }
  if (offset <= plan_.classes) {
    if (may_keep(offset - 1)) {
      class_ = shown(first_color_, offset - 1);
      next_ = step_start + 1 + plan_.classes + class_;
      return class_;
    }
    if (offset == plan_.classes) throw std::logic_error("the rounding found no color class");
    return std::nullopt;
  }
  live_ = may_double(step);
  next_ = step_start + plan_.exchanges_per_step();
  if (!live_ || step == plan_.steps) next_.reset();
  return live_ ? 1 : 0;
}

void Rounding::hear(std::uint64_t exchange, std::uint64_t port, std::uint64_t value) {
  Neighbor& neighbor = neighbors_.at(port);
  if (exchange == 0) {
    neighbor.color = value;
    return;
  }
  const std::uint64_t offset = (exchange - 1) % plan_.exchanges_per_step();
  if (offset == 0) {
    neighbor.first_color = value;
  } else if (offset <= plan_.classes) {
    neighbor.color_class = value;
  } else {
    neighbor.live = value == 1;
    ++neighbor.doublings;
  }
}

std::vector<std::uint64_t> Rounding::live_ports() const {
  std::vector<std::uint64_t> ports;
  for (std::uint64_t port = 0; port < neighbors_.size(); ++port) {
    if (neighbors_[port].live) ports.push_back(port);
  }
  return ports;
}

bool Rounding::is_selected() const {
  return live_ && count_live([&](const Neighbor& other) { return other.color < color_; }) == 0;
}

// A point at which at most d/p of the edges collide exists, since that is the average.
std::uint64_t Rounding::choose_first_color() const {
  const Polynomials& family = plan_.first_colors;
  const std::uint64_t edges = count_live([](const Neighbor&) { return true; });
  for (std::uint64_t point = 0; point < family.prime; ++point) {
    const std::uint64_t own = family.value(color_, point);
    const std::uint64_t same =
        count_live([&](const Neighbor& other) { return family.value(other.color, point) == own; });
    if (same * family.prime <= family.degree * edges) return family.reduce(color_, point);
  }
  throw std::logic_error("the rounding was given an improper coloring");
}

std::uint64_t Rounding::shown(std::uint64_t first_color, std::uint64_t attempt) const {
  return ((1 + first_color / plan_.classes) * attempt + first_color) % plan_.classes;
}

// A neighbor shows the same color in at most two tries: one before it decides, and one after.
bool Rounding::may_keep(std::uint64_t attempt) const {
  const std::uint64_t own = shown(first_color_, attempt);
  const std::uint64_t same = count_live([&](const Neighbor& other) {
    return other.first_color != first_color_ &&
           other.color_class.value_or(shown(other.first_color, attempt)) == own;
  });
  return same * plan_.classes <= 2 * count_live([](const Neighbor&) { return true; });
}

// η·Σx < 1, with η = (3k − i)/2k, and shares counted in units of 2^(i−1−k).
bool Rounding::may_double(std::uint32_t step) const {
  const auto elsewhere = [&](const Neighbor& other) { return other.color_class != class_; };
  const std::uint64_t units = count_live(elsewhere) + count_live([&](const Neighbor& other) {
                                return elsewhere(other) && other.doublings == step;
                              });
  const std::uint64_t steps = plan_.steps;
  return (3 * steps - step) * units < (2 * steps) << (steps - step + 1);
}

}  // namespace chromesh::coloring::paper
