#include "chromesh/node/coloring/paper/rounding.hpp"

#include <algorithm>
#include <stdexcept>

namespace chromesh::coloring::paper {
namespace {

/// The reduction of least degree that leaves at most 1/`sparsity` of the edges within a color.
RoundingPlan::Reduction defective_reduction(const Big& colors, std::uint64_t sparsity) {
  for (std::uint32_t degree = 1;; ++degree) {
    const Big prime = least_prime_from(sparsity * degree);
    if (pow(prime, degree + 1) >= colors) return {{saturated(prime)}, degree};
  }
}

}  // namespace

RoundingPlan::RoundingPlan(const Big& max_degree, const Big& input_colors)
    : steps(width_of(std::max(max_degree, Big(2)) - 1)) {
  const std::uint64_t k = steps;
  reductions = {defective_reduction(input_colors, 18 * k)};
  // From D² colors the degree grows as k/log k, and q with it. A second reduction keeps q at O(k).
  if (reductions[0].degree > 4) {
    const Reduction first = defective_reduction(input_colors, 36 * k);
    reductions = {first, defective_reduction(pow(Big(first.family.prime), 2), 36 * k)};
  }
  classes = saturated(least_prime_from(std::max(72 * k, reductions.back().family.prime + 1)));
  value_width =
      width_of(std::max(input_colors, Big(std::max(reductions[0].family.prime, classes))) - 1);
}

Rounding::Rounding(const RoundingPlan& plan, std::uint64_t color, std::uint64_t degree)
    : plan_(plan), neighbors_(degree), live_neighbors_(degree) {
  update(self_, 0, color);
}

std::uint64_t Rounding::count_live(auto predicate) const {
  return static_cast<std::uint64_t>(std::ranges::count_if(
      neighbors_, [&](const Profile& neighbor) { return neighbor.live && predicate(neighbor); }));
}

std::uint64_t Rounding::step_of(std::uint64_t exchange) const {
  return exchange == 0 ? 0 : (exchange - 1) / plan_.exchanges_per_step() + 1;
}

std::uint64_t Rounding::offset_of(std::uint64_t exchange) const {
  return (exchange - 1) % plan_.exchanges_per_step();
}

std::optional<std::uint64_t> Rounding::speak() {
  const std::uint64_t exchange = next_.value();
  const std::optional<std::uint64_t> value = exchange == 0 ? self_.color : choose(exchange);
  if (value) update(self_, exchange, *value);
  next_ = due_after(exchange);
  return value;
}

std::optional<std::uint64_t> Rounding::choose(std::uint64_t exchange) {
  const auto if_new = [](std::uint64_t choice, std::uint64_t before) {
    return choice == before ? std::nullopt : std::optional(choice);
  };
  const std::uint64_t offset = offset_of(exchange);
  if (offset < plan_.reductions.size()) return if_new(choose_point(offset), self_.points[offset]);

  if (const std::uint64_t attempt = offset - plan_.reductions.size(); attempt < plan_.classes) {
    if (may_keep(attempt)) return if_new(attempt, self_.attempt);
    if (attempt + 1 == plan_.classes) throw std::logic_error("the rounding found no color class");
    return if_new(std::max(attempt + 1, self_.attempt), self_.attempt);
  }
  self_.live = may_double(step_of(exchange), units_around());
  return std::nullopt;
}

void Rounding::hear(std::uint64_t exchange, std::uint64_t port, std::uint64_t value) {
  Profile& neighbor = neighbors_.at(port);
  if (!neighbor.live) return;
  update(neighbor, exchange, value);
  if (!neighbor.live) --live_neighbors_;
  unsettled_until_ = step_of(exchange) + 1;
  next_ = due_after(exchange);
}

void Rounding::update(Profile& node, std::uint64_t exchange, std::uint64_t value) const {
  const std::size_t reductions = plan_.reductions.size();
  if (exchange == 0) {
    node.color = value;
  } else if (const std::uint64_t offset = offset_of(exchange); offset < reductions) {
    node.points[offset] = value;
  } else if (offset < reductions + plan_.classes) {
    node.attempt = value;
  } else {
    node.live = false;
    return;
  }
  node.first_color = reduced(node, reductions);
}

std::optional<std::uint64_t> Rounding::due_after(std::uint64_t exchange) const {
  if (!self_.live || live_neighbors_ == 0) return std::nullopt;
  for (std::uint64_t step = step_of(exchange + 1); step <= plan_.steps; ++step) {
    const std::uint64_t start = 1 + (step - 1) * plan_.exchanges_per_step();
    const std::uint64_t tries = start + plan_.reductions.size();
    if (step <= unsettled_until_ && exchange < tries + self_.attempt) {
      return std::max(start, exchange + 1);
    }
    // It is at risk unless it could double even after all its neighbors have.
    if (may_double(step, 2 * live_neighbors_)) continue;
    const std::uint64_t turn = tries + plan_.classes + color_class();
    if (exchange < turn) return turn;
  }
  return std::nullopt;
}

bool Rounding::is_selected() const {
  return self_.live &&
         count_live([&](const Profile& other) { return other.color < self_.color; }) == 0;
}

std::uint64_t Rounding::reduced(const Profile& node, std::size_t reductions) const {
  std::uint64_t color = node.color;
  for (std::size_t i = 0; i < reductions; ++i) {
    color = plan_.reductions[i].family.reduce(color, node.points[i]);
  }
  return color;
}

// A point at which at most d/p of the edges collide exists, since that is the average. The edges
// that the first reduction left within a color are counted there, and not again.
std::uint64_t Rounding::choose_point(std::size_t reduction) const {
  const RoundingPlan::Reduction& plan = plan_.reductions[reduction];
  const std::uint64_t color = reduced(self_, reduction);
  for (std::uint64_t point = 0; point < plan.family.prime; ++point) {
    const std::uint64_t own = plan.family.value(color, point);
    const std::uint64_t same = count_live([&](const Profile& other) {
      const std::uint64_t theirs = reduced(other, reduction);
      return (reduction == 0 || theirs != color) && plan.family.value(theirs, point) == own;
    });
    if (same * plan.family.prime <= plan.degree * live_neighbors_) return point;
  }
  throw std::logic_error("the rounding was given an improper coloring");
}

std::uint64_t Rounding::shown(const Profile& node, std::uint64_t attempt) const {
  return ((1 + node.first_color / plan_.classes) * attempt + node.first_color) % plan_.classes;
}

// A neighbor shows the same color in at most two tries: one before it decides, and one after.
bool Rounding::may_keep(std::uint64_t attempt) const {
  const std::uint64_t own = shown(self_, attempt);
  const std::uint64_t same = count_live([&](const Profile& other) {
    return other.first_color != self_.first_color &&
           shown(other, std::min(attempt, other.attempt)) == own;
  });
  return same * plan_.classes <= 2 * live_neighbors_;
}

// The shares of the neighbors in other classes, in units of 2^(i−1−k). Those of earlier classes
// that are still live have doubled.
std::uint64_t Rounding::units_around() const {
  const std::uint64_t own = color_class();
  std::uint64_t units = 0;
  for (const Profile& other : neighbors_) {
    if (!other.live) continue;
    const std::uint64_t theirs = shown(other, other.attempt);
    if (theirs != own) units += theirs < own ? 2 : 1;
  }
  return units;
}

// η·Σx < 1, with η = (3k − i)/2k.
bool Rounding::may_double(std::uint64_t step, std::uint64_t units) const {
  const std::uint64_t steps = plan_.steps;
  return (3 * steps - step) * units < (2 * steps) << (steps - step + 1);
}

}  // namespace chromesh::coloring::paper
