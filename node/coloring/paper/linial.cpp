#include "chromesh/node/coloring/paper/linial.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

namespace chromesh::coloring::paper {
namespace {

// Miller and Rabin's test. No composite number below 2^81 passes for all these bases.
bool is_prime(const Big& number) {
  constexpr std::array bases{2U, 3U, 5U, 7U, 11U, 13U, 17U, 19U, 23U, 29U, 31U, 37U, 41U};
  if (number < 2) return false;
  for (const unsigned base : bases) {
    if (integer_modulus(number, base) == 0) return number == base;
  }
  if (number < bases.back() * bases.back()) return true;
  const Big minus_one = number - 1;
  const auto twos = lsb(minus_one);
  return std::ranges::all_of(bases, [&](unsigned base) {
    Big power = powm(Big(base), minus_one >> twos, number);
    if (power == 1) return true;
    for (auto left = twos - 1; left > 0 && power != minus_one; --left) {
      power = power * power % number;
    }
    return power == minus_one;
  });
}

/// The least prime that leaves a free point, if it also leaves fewer colors.
std::optional<Big> best_reduction(const Big& colors, const Big& max_degree) {
  if (pow(max_degree + 1, 2) >= colors) return std::nullopt;
  // Polynomials of degree d leave one of p points free if p > d·max_degree.
  const auto suffices = [&](const Big& points) {
    return pow(points, ((points - 1) / max_degree).convert_to<unsigned>() + 1) >= colors;
  };
  Big too_few = max_degree;
  while (!suffices(2 * too_few)) too_few *= 2;
  Big enough = 2 * too_few;
  while (enough - too_few > 1) {
    const Big middle = (too_few + enough) / 2;
    (suffices(middle) ? enough : too_few) = middle;
  }
  Big prime = least_prime_from(enough);
  if (prime * prime >= colors) return std::nullopt;
  return prime;
}

}  // namespace

Big least_prime_from(Big number) {
  while (!is_prime(number)) ++number;
  return number;
}

std::uint64_t Polynomials::value(std::uint64_t color, std::uint64_t point) const {
  std::uint64_t sum = 0;
  for (std::uint64_t power = 1; color > 0; color /= prime, power = power * point % prime) {
    sum = (sum + color % prime * power) % prime;
  }
  return sum;
}

LinialPlan::LinialPlan(Big colors, const Big& max_degree) : final_colors(std::move(colors)) {
  while (const auto prime = best_reduction(final_colors, std::max(max_degree, Big(1)))) {
    primes.push_back(*prime);
    final_colors = *prime * *prime;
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
