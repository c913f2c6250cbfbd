// The fixed schedule of `paper`, with each of the paper's O(·) as an explicit bound.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "chromesh/node/coloring/paper/linial.hpp"
#include "chromesh/node/coloring/paper/records.hpp"
#include "chromesh/node/coloring/paper/rounding.hpp"
#include "chromesh/node/coloring/paper/timetable.hpp"
#include "chromesh/node/coloring/vertex.hpp"

namespace chromesh::coloring::paper {

/// The bounds that hold in every epoch, for Δ ≥ 2. docs/paper.md derives them.
struct Bounds {
  explicit Bounds(const Parameters& parameters);

  std::uint64_t vertices;    ///< n
  std::uint64_t max_degree;  ///< Δ
  std::uint32_t phases;      ///< T
  std::uint64_t shades;      ///< the colors of ψ
  std::uint64_t tuples;      ///< Π₂: the size of M_j(x)
  /// The candidate paths of one subphase that pass a vertex, and that cross a link one way.
  std::uint64_t paths_per_vertex;
  std::uint64_t paths_per_link;
  /// The chosen chains whose i-th step holds a given vertex, for each i.
  std::uint64_t chains_per_vertex;

  /// The conflict graph's degree, with multiplicity.
  std::uint64_t conflict_degree(std::uint64_t step_length) const;
};

/// Everything about the epochs that share one value of min(ℓ, n).
struct Layout {
  std::uint32_t step_length;
  std::uint64_t conflict_degree;  ///< D
  LinialPlan linial;              ///< on the conflict graph
  RoundingPlan rounding;
  PaperWidths widths;
  Timetable timetable = {};

  /// The waves that each of Linial's reductions gets for its binary search.
  std::uint32_t search_levels() const { return PointRange::levels(linial.largest_prime(), 2); }
};

class Schedule {
 public:
  /// Throws std::invalid_argument for a graph whose slots cannot be numbered in 64 bits.
  explicit Schedule(const Parameters& parameters);

  const Bounds& bounds() const { return bounds_; }
  std::uint32_t cap_bits() const { return cap_bits_; }

  /// Linial's reductions on G², and into how many parts one exchange splits a range of points.
  const LinialPlan& shade_plan() const { return shade_plan_; }
  std::uint64_t search_parts() const { return search_parts_; }

  /// Epoch 0 computes ψ; chains are shifted from epoch 1 on.
  const Layout& layout(std::uint32_t epoch) const;
  std::uint32_t epoch_of(std::uint64_t slot) const;
  std::uint64_t first_slot(std::uint32_t epoch) const;
  Position locate(std::uint64_t slot) const;

  /// The rounds that a slot would have if ℓ were no more than n, or 2^64-1 if more. No slot is
  /// shorter, and no vertex may be active after them.
  std::uint64_t active_rounds(const Layout& layout, const Run& run) const;

  /// The exact number of a round, in decimal.
  std::string round_number(Round round) const;

  /// The last round of the last epoch that the paper's analysis calls for, in decimal.
  std::string last_round() const;

 private:
  Layout make_layout(const Parameters& parameters, std::uint64_t step_length) const;
  void add_preprocessing(Layout& layout) const;
  void add_construction(Layout& layout) const;
  void add_selection(Layout& layout) const;

  Bounds bounds_;
  std::uint32_t cap_bits_;
  std::optional<std::uint64_t> first_step_length_;  // none: the paper's from the start
  LinialPlan shade_plan_;
  std::uint64_t search_parts_;
  std::vector<Layout> layouts_;  // by epoch; the last serves all later ones too
  std::uint64_t slots_per_epoch_ = 0;
};

}  // namespace chromesh::coloring::paper
