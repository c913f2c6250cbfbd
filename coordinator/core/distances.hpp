#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "chromesh/coordinator/core/network.hpp"

namespace chromesh::coordinator {

/// A breadth-first search that goes only as far as it is asked, and can be started again at a cost
/// that follows what it had reached.
class Distances {
 public:
  static constexpr std::uint32_t unreachable = std::numeric_limits<std::uint32_t>::max();

  /// With `up`, only the edges that it marks at the time are taken.
  explicit Distances(const Network& network, const std::vector<bool>* up = nullptr)
      : network_(network), up_(up), distances_(network.vertices(), unreachable) {}

  void start(const std::vector<VertexId>& sources);

  /// From the nearest source.
  std::uint32_t to(VertexId vertex);

  /// The `count` vertices nearest to the sources, or all that can be reached, nearest first.
  std::span<const VertexId> nearest(std::size_t count);

 private:
  bool expand();

  const Network& network_;
  const std::vector<bool>* up_;
  std::vector<std::uint32_t> distances_;
  std::vector<VertexId> reached_;
  std::size_t expanded_ = 0;
};

}  // namespace chromesh::coordinator
