// Linial's color reduction, for G² and for the conflict graph alike.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace chromesh::coloring::paper {

std::uint64_t least_prime_from(std::uint64_t number);

/// Reads each color as a polynomial over F_prime, with its digits in base `prime` as coefficients.
/// Two distinct colors below prime^(degree+1) agree at no more than `degree` points.
struct Polynomials {
  std::uint64_t prime = 2;
  std::uint32_t degree = 1;

  bool covers(std::uint64_t colors) const;
  std::uint64_t value(std::uint64_t color, std::uint64_t point) const;

  /// The pair (point, value), as one of prime² colors.
  std::uint64_t reduce(std::uint64_t color, std::uint64_t point) const {
    return point * prime + value(color, point);
  }
};

/// The reductions that shrink a proper coloring of a multigraph, for as long as one does.
struct LinialPlan {
  LinialPlan(std::uint64_t colors, std::uint64_t max_degree);

  std::vector<Polynomials> reductions;
  std::uint64_t final_colors;

  /// Of all reductions; the first has the largest.
  std::uint64_t largest_prime() const { return reductions.empty() ? 0 : reductions[0].prime; }
};

/// The points among which a node still looks for one where no neighbor's polynomial meets its own.
///
/// It starts with more points than collisions. Some part of the range must then have more points
/// than collisions too, so a node needs only counts of collisions, which add up over neighbors.
struct PointRange {
  std::uint64_t first = 0;
  std::uint64_t size = 0;

  /// How often a range must be split in `parts` until one point is left.
  static std::uint32_t levels(std::uint64_t size, std::uint64_t parts);

  PointRange part(std::uint64_t index, std::uint64_t parts) const;

  /// Given the collisions in each part but the last, the first part with a free point for certain.
  PointRange narrowed(std::span<const std::uint64_t> collisions) const;

  /// The points at which the two colors' polynomials agree.
  std::uint64_t collisions(const Polynomials& family, std::uint64_t own, std::uint64_t other) const;
};

}  // namespace chromesh::coloring::paper
