// An independent set of N/(4D) nodes of a multigraph, by the deterministic rounding of Faour,
// Ghaffari, Grunau, Kuhn and Rozhoň. This is one node's logic, with no transport.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "chromesh/node/coloring/paper/linial.hpp"

namespace chromesh::coloring::paper {

/// The exchanges, or rounds on the multigraph: one for the input colors, then in each of the k
/// steps one for the first colors, q for the tries, and q for the color classes.
struct RoundingPlan {
  RoundingPlan(std::uint64_t max_degree, std::uint64_t input_colors);

  std::uint32_t steps;       ///< k: every node starts with the share x = 2^-k
  Polynomials first_colors;  ///< of degree d over F_p
  std::uint64_t classes;     ///< q
  std::uint64_t largest_value;

  std::uint64_t exchanges_per_step() const { return 1 + 2 * classes; }
  std::uint64_t exchanges() const { return 1 + steps * exchanges_per_step(); }
};

/// In each step a node doubles its share or drops out, such that Σx − η·Σ x_u·x_v never falls.
/// It speaks three times in a step, always the same value on all its live ports.
class Rounding {
 public:
  Rounding(const RoundingPlan& plan, std::uint64_t color, std::uint64_t degree);

  /// The exchange in which `speak` is due, or none if this node's share is final.
  std::optional<std::uint64_t> next_exchange() const { return next_; }

  /// The value to send in that exchange, if any.
  std::optional<std::uint64_t> speak();

  void hear(std::uint64_t exchange, std::uint64_t port, std::uint64_t value);

  /// The ports of the neighbors whose share is not 0.
  std::vector<std::uint64_t> live_ports() const;

  bool is_live() const { return live_; }

  /// The color class in the current step, once its tries are over.
  std::uint64_t color_class() const { return class_; }

  /// After the last exchange: whether this node is in the independent set.
  bool is_selected() const;

 private:
  struct Neighbor {
    std::uint64_t color = 0;
    std::uint64_t first_color = 0;
    std::optional<std::uint64_t> color_class;
    std::uint32_t doublings = 0;
    bool live = true;
  };

  std::uint64_t count_live(auto predicate) const;
  std::uint64_t shown(std::uint64_t first_color, std::uint64_t attempt) const;
  std::uint64_t choose_first_color() const;
  bool may_keep(std::uint64_t attempt) const;
  bool may_double(std::uint32_t step) const;

  const RoundingPlan& plan_;
  std::vector<Neighbor> neighbors_;
  std::optional<std::uint64_t> next_ = 0;
  std::uint64_t color_;
  std::uint64_t first_color_ = 0;
  std::uint64_t class_ = 0;
  bool live_ = true;
};

}  // namespace chromesh::coloring::paper
