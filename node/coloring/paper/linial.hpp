// Linial's color reduction, for G² and for the conflict graph alike.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromesh/node/coloring/paper/big.hpp"

namespace chromesh::coloring::paper {

/// Exact below 2^81. Above, where no graph can be run, it is the least probable prime.
Big least_prime_from(Big number);

/// Reads each color as a polynomial over F_prime, with its digits in base `prime` as coefficients.
/// Two distinct colors below prime^(d+1) agree at no more than d points.
struct Polynomials {
  std::uint64_t prime = 2;

  std::uint64_t value(std::uint64_t color, std::uint64_t point) const;

  /// The pair (point, value), as one of prime² colors.
  std::uint64_t reduce(std::uint64_t color, std::uint64_t point) const {
    return point * prime + value(color, point);
  }
};

/// The reductions that shrink a proper coloring of a multigraph, for as long as one does.
struct LinialPlan {
  LinialPlan(Big colors, const Big& max_degree);

  std::vector<Big> primes;  ///< one for each reduction; the first is the largest
  Big final_colors;

  Big largest_prime() const { return primes.empty() ? 0 : primes[0]; }
  Polynomials family(std::size_t reduction) const { return {saturated(primes.at(reduction))}; }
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
