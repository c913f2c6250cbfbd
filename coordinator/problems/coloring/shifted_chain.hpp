#pragma once

#include <cstdint>
#include <vector>

#include "chromesh/coordinator/core/network.hpp"

namespace chromesh::coordinator {

struct ChainEdge {
  std::uint32_t edge = 0;  ///< its position in the graph's
  std::uint32_t step = 0;
  bool in_fan = false;
};

/// One change to the coloring. Epoch 0 has the greedily colored edges, as chains of one edge, and
/// the fans of the trials of `adaptive`.
struct ShiftedChain {
  struct Step {
    VertexId center{};
    std::vector<VertexId> fan;
    std::vector<VertexId> path;  ///< from the fan's last leaf on
  };

  std::uint32_t epoch = 0;
  std::vector<Step> steps;
  std::uint32_t color = 0;  ///< of the last edge

  bool is_greedy() const { return epoch == 0 && steps[0].fan.size() == 1; }
  /// In order.
  std::vector<ChainEdge> edges_in(const Network& network) const;
};

}  // namespace chromesh::coordinator
