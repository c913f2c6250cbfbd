// An independent set of N/(4D) nodes of a multigraph, by the deterministic rounding of Faour,
// Ghaffari, Grunau, Kuhn and Rozhoň. This is one node's logic, with no transport.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "chromesh/node/coloring/paper/linial.hpp"

namespace chromesh::coloring::paper {

/// The exchanges, or rounds on the multigraph: one for the input colors, then in each of the k
/// steps one for each reduction, q for the tries, and q for the color classes.
struct RoundingPlan {
  static constexpr std::size_t most_reductions = 2;

  /// To p² colors, which leaves at most d/p of the edges within a color.
  struct Reduction {
    Polynomials family;    ///< over F_p
    std::uint32_t degree;  ///< d
  };

  RoundingPlan(const Big& max_degree, const Big& input_colors);

  std::uint32_t steps;  ///< k: every node starts with the share x = 2^-k
  /// From the input colors to the first colors, of which there are O(k²).
  std::vector<Reduction> reductions;
  std::uint64_t classes;  ///< q
  unsigned value_width;   ///< of all that a node says

  std::uint64_t exchanges_per_step() const { return reductions.size() + 2 * classes; }
  std::uint64_t exchanges() const { return 1 + steps * exchanges_per_step(); }
};

/// In each step a node doubles its share or drops out, such that Σx − η·Σ x_u·x_v never falls.
///
/// To get a class it chooses a point for each reduction, and a try. It announces a choice only if
/// that differs from the step before, and silence in its class's exchange means that it doubled.
/// So it sleeps while its neighbors are silent, until its share is large enough to be at risk.
class Rounding {
 public:
  Rounding(const RoundingPlan& plan, std::uint64_t color, std::uint64_t degree);

  /// The exchange in which `speak` is due, unless this node hears something before.
  std::optional<std::uint64_t> next_exchange() const { return next_; }

  /// The value for all neighbors in that exchange, if any. If the node is no longer live
  /// afterwards, they must hear from it all the same, with any value.
  std::optional<std::uint64_t> speak();

  /// Must follow this node's own `speak` of that exchange.
  void hear(std::uint64_t exchange, std::uint64_t port, std::uint64_t value);

  /// Whether its share is not 0.
  bool is_live() const { return self_.live; }

  /// The color class in the current step, once its tries are over.
  std::uint64_t color_class() const { return shown(self_, self_.attempt); }

  /// After the last exchange: whether this node is in the independent set.
  bool is_selected() const;

 private:
  /// What a node's neighbors know of it.
  struct Profile {
    std::uint64_t color = 0;
    std::array<std::uint64_t, RoundingPlan::most_reductions> points = {};
    std::uint64_t first_color = 0;  ///< follows from the above
    std::uint64_t attempt = 0;      ///< the try whose class it keeps
    bool live = true;
  };

  std::uint64_t step_of(std::uint64_t exchange) const;
  std::uint64_t offset_of(std::uint64_t exchange) const;
  std::optional<std::uint64_t> due_after(std::uint64_t exchange) const;
  std::optional<std::uint64_t> choose(std::uint64_t exchange);
  void update(Profile& node, std::uint64_t exchange, std::uint64_t value) const;

  std::uint64_t count_live(auto predicate) const;
  std::uint64_t reduced(const Profile& node, std::size_t reductions) const;
  std::uint64_t shown(const Profile& node, std::uint64_t attempt) const;
  std::uint64_t choose_point(std::size_t reduction) const;
  bool may_keep(std::uint64_t attempt) const;
  std::uint64_t units_around() const;
  bool may_double(std::uint64_t step, std::uint64_t units) const;

  const RoundingPlan& plan_;
  Profile self_;
  std::vector<Profile> neighbors_;
  std::uint64_t live_neighbors_;
  /// The last step in which a choice may differ from the step before.
  std::uint64_t unsettled_until_ = 0;
  std::optional<std::uint64_t> next_ = 0;
};

}  // namespace chromesh::coloring::paper
