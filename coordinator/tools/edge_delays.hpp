#pragma once

#include <optional>
#include <string>

#include "chromesh/topology/graph.hpp"

namespace chromesh::coordinator {

inline constexpr double max_delay_ms = 60'000;

/// Takes each link's delay from what the graph says of its edge.
struct DelaySource {
  /// In place of an attribute's name: the distance between the ends.
  static constexpr std::string_view distance = "distance";

  std::string from;
  std::optional<double> scale = {};
  /// For an edge that has no such attribute, or an end without coordinates.
  std::optional<double> otherwise_ms = {};

  /// Throws InputError, naming the edge.
  double delay_ms(const topology::Graph& graph, std::size_t edge) const;
};

}  // namespace chromesh::coordinator
