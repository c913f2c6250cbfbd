#include "chromesh/node/coloring/paper/linial.hpp"

#include <algorithm>
#include <optional>

namespace chromesh::coloring::paper {
namespace {

bool is_prime(std::uint64_t number) {
  for (std::uint64_t divisor = 2; divisor * divisor <= number; ++divisor) {
    if (number % divisor == 0) return false;
  }
  return number >= 2;
}

/// The family with the least prime that leaves a free point and fewer colors, if there is one.
std::optional<Polynomials> best_reduction(std::uint64_t colors, std::uint64_t max_degree) {
  const auto shrinks = [&](std::uint64_t prime) { return !Polynomials{prime, 1}.covers(colors); };
  if (!shrinks(max_degree + 1)) return std::nullopt;
  for (std::uint64_t prime = least_prime_from(max_degree + 1); shrinks(prime);
       prime = least_prime_from(prime + 1)) {
    Polynomials family{prime, 1};
    while (!family.covers(colors)) ++family.degree;
    if (prime > max_degree * family.degree) return family;
  }
  return std::nullopt;
}

}  // namespace

std::uint64_t least_prime_from(std::uint64_t number) {
  while (!is_prime(number)) ++number;
  return number;
}

bool Polynomials::covers(std::uint64_t colors) const {
  std::uint64_t rest = std::max<std::uint64_t>(colors, 1) - 1;
  for (std::uint32_t digit = 0; digit <= degree; ++digit) rest /= prime;
  return rest == 0;
}

std::uint64_t Polynomials::value(std::uint64_t color, std::uint64_t point) const {
  std::uint64_t sum = 0;
  for (std::uint64_t power = 1; color > 0; color /= prime, power = power * point % prime) {
    sum = (sum + color % prime * power) % prime;
  }
  return sum;
}

LinialPlan::LinialPlan(std::uint64_t colors, std::uint64_t max_degree) : final_colors(colors) {
  while (const auto family = best_reduction(final_colors, max_degree)) {
    reductions.push_back(*family);
    final_colors = family->prime * family->prime;
  }
}

std::uint32_t PointRange::levels(std::uint64_t size, std::uint64_t parts) {
  std::uint32_t count = 0;
  for (; size > 1; size = (size + parts - 1) / parts) ++count;
  return count;
}

PointRange PointRange::part(std::uint64_t index, std::uint64_t parts) const {
  const std::uint64_t from = size * index / parts;
  return {first + from, size * (index + 1) / parts - from};
}

PointRange PointRange::narrowed(std::span<const std::uint64_t> collisions) const {
  const std::uint64_t parts = collisions.size() + 1;
  std::uint64_t index = 0;
  while (index + 1 < parts && collisions[index] >= part(index, parts).size) ++index;
  return part(index, parts);
}

std::uint64_t PointRange::collisions(const Polynomials& family, std::uint64_t own,
                                     std::uint64_t other) const {
  std::uint64_t count = 0;
  for (std::uint64_t point = first; point < first + size; ++point) {
    if (family.value(own, point) == family.value(other, point)) ++count;
  }
  return count;
}

}  // namespace chromesh::coloring::paper
