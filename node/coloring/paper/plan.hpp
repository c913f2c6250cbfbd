// The formulas of `paper`'s schedule, with each of the paper's O(·) as an explicit bound. They hold
// for any n, also far beyond what can be run, where the running time takes its asymptotic form.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "chromesh/node/coloring/paper/big.hpp"
#include "chromesh/node/coloring/paper/linial.hpp"
#include "chromesh/node/coloring/paper/records.hpp"
#include "chromesh/node/coloring/paper/rounding.hpp"
#include "chromesh/node/coloring/paper/timetable.hpp"
#include "chromesh/node/coloring/vertex.hpp"

namespace chromesh::coloring::paper {

/// The bounds that hold in every epoch, for Δ from 2 to `largest_degree`. docs/paper.md derives
/// them.
struct Bounds {
  /// Up to this Δ they fit 64 bits.
  static constexpr std::uint32_t largest_degree = 1000;

  Bounds(const Big& vertices, std::uint64_t max_degree);

  Big vertices;              ///< n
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
  Big conflict_degree(const Big& step_length) const;
};

/// Consecutive slots alike. Each lets a record cross `hops + paths·ℓ` links, at each of which it
/// may wait for all `congestion` records that cross that link, and has one more round to receive.
struct RunPlan {
  Part part = Part::whole;
  Big slots = 1;
  std::uint64_t hops = 1;
  std::uint64_t paths = 0;
  std::uint64_t congestion = 1;  ///< records on one link, in one direction, in the whole slot
  Big record_bits = 0;

  Big slot_rounds(const Big& step_length, std::uint32_t cap_bits) const;
};

struct BlockPlan {
  Block block{};
  std::uint64_t repeats = 0;
  std::vector<RunPlan> pattern;
};

/// Everything about the epochs that share one value of min(ℓ, n).
struct EpochPlan {
  Big step_length;      ///< min(ℓ, n)
  Big conflict_degree;  ///< D
  LinialPlan linial;    ///< on the conflict graph
  /// The waves that each of Linial's reductions gets for its binary search.
  std::uint32_t search_levels;
  RoundingPlan rounding;
  PaperWidths widths;
  std::vector<BlockPlan> blocks = {};

  Big slots() const;
};

class Plan {
 public:
  /// Takes n from `vertices`, and all else from the parameters.
  Plan(const Parameters& parameters, const Big& vertices);

  const Bounds& bounds() const { return bounds_; }
  std::uint32_t cap_bits() const { return cap_bits_; }

  /// Linial's reductions on G², and into how many parts one exchange splits a range of points.
  const LinialPlan& shade_plan() const { return shade_plan_; }
  std::uint64_t search_parts() const { return search_parts_; }

  /// By epoch; the last serves all later ones too. Epoch 0 computes ψ.
  const std::vector<EpochPlan>& epochs() const { return epochs_; }

  /// ℓ, which doubles from epoch to epoch until it is the paper's.
  Big step_length(std::uint32_t epoch) const;

  /// The rounds of all earlier epochs.
  Big rounds_before(const Big& epoch) const;

  /// The rounds of an epoch before the position, or all of them.
  Big rounds_within(std::uint32_t epoch, const std::optional<Position>& position = {}) const;

  /// The last round of the last epoch that the paper's analysis calls for.
  Big last_round() const;

 private:
  EpochPlan plan_epoch(const Parameters& parameters, const Big& step_length) const;
  void add_preprocessing(EpochPlan& epoch) const;
  void add_construction(EpochPlan& epoch) const;
  void add_selection(EpochPlan& epoch) const;
  std::uint32_t first_full_epoch() const;

  Bounds bounds_;
  std::uint32_t cap_bits_;
  Big full_length_;
  Big first_length_;
  LinialPlan shade_plan_;
  std::uint64_t search_parts_;
  std::vector<EpochPlan> epochs_;
};

}  // namespace chromesh::coloring::paper
