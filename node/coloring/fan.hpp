// The two fan lemmas. A center builds its fan alone, from what its neighbors have offered.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "chromesh/node/coloring/edge_colors.hpp"
#include "chromesh/node/coloring/offers.hpp"

namespace chromesh::coloring {

enum class FanProperty : std::uint8_t { common, repeated, inherited };

struct Fan {
  /// z_1..z_p. The edge to each leaf takes the color of the edge to the next.
  std::vector<Port> leaves;
  FanProperty property = FanProperty::common;
  /// With the repeated-color property, q: the count of leaves up to z_p's twin.
  std::size_t twin = 0;
  /// Available at the center, and given to the edge to the last leaf: η, α or γ.
  Color at_center{};
  /// Available at the last leaf: η, β or δ. The path alternates between the two colors.
  Color at_leaf{};
};

/// What shifting the chain so far would change around its tip x, whose last edge is xy.
struct Inheritance {
  Color alpha{};  ///< the color of xy, which becomes available at x
  Color beta{};   ///< becomes available at y
};

/// The fan on the edge at `first`: by the first lemma on an uncolored edge, or by the second, with
/// an inheritance, on the last edge of a chain. `salt` settles the lemmas' arbitrary choices.
/// There is none only if a leaf's offer is missing, which takes a lost message.
std::optional<Fan> build_fan(const EdgeColors& colors, const Offers& offers, Port first,
                             std::optional<Inheritance> inheritance, std::uint64_t salt);

}  // namespace chromesh::coloring
