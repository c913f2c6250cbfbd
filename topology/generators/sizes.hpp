// What all generators share: checking sizes before any memory is spent on them.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <vector>

#include "chromesh/topology/graph.hpp"
#include "chromesh/topology/limits.hpp"

namespace chromesh::topology {

inline void require(bool condition, const char* message) {
  if (!condition) throw InputError(message);
}

/// Stops growing far above the limits, and far below overflow.
inline std::uint64_t product(std::uint64_t a, std::uint64_t b) {
  constexpr std::uint64_t ceiling = std::uint64_t{1} << 31;
  return std::min(a, ceiling) * std::min(b, ceiling);
}

/// No edges yet, and room for them, once the sizes are known to be within the limits.
inline std::vector<Edge> room_for(std::uint64_t vertices, std::uint64_t edges) {
  if (vertices > limits::vertices) {
    throw InputError(
        fmt::format("the graph would pass the limit of {} vertices", limits::vertices));
  }
  if (edges > limits::edges) {
    throw InputError(fmt::format("the graph would pass the limit of {} edges", limits::edges));
  }
  std::vector<Edge> result;
  result.reserve(edges);
  return result;
}

inline Edge between(std::uint64_t source, std::uint64_t target) {
  return {static_cast<std::uint32_t>(source), static_cast<std::uint32_t>(target)};
}

}  // namespace chromesh::topology
