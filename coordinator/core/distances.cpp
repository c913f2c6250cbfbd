#include "chromesh/coordinator/core/distances.hpp"

#include <algorithm>
#include <utility>

namespace chromesh::coordinator {

void Distances::start(const std::vector<VertexId>& sources) {
  for (const VertexId vertex : reached_) distances_[raw(vertex)] = unreachable;
  reached_.clear();
  for (const VertexId vertex : sources) {
    if (std::exchange(distances_[raw(vertex)], 0) != 0) reached_.push_back(vertex);
  }
  expanded_ = 0;
}

std::uint32_t Distances::to(VertexId vertex) {
  while (distances_[raw(vertex)] == unreachable && expand()) {
  }
  return distances_[raw(vertex)];
}

std::span<const VertexId> Distances::nearest(std::size_t count) {
  while (reached_.size() < count && expand()) {
  }
  return std::span(reached_).first(std::min(count, reached_.size()));
}

bool Distances::expand() {
  if (expanded_ == reached_.size()) return false;
  const VertexId vertex = reached_[expanded_++];
  for (std::uint32_t port = 0; port < network_.degree(vertex); ++port) {
    const FarEnd& far = network_.far_ends(vertex)[port];
    if (up_ != nullptr && !(*up_)[network_.edges(vertex)[port]]) continue;
    if (distances_[raw(far.vertex)] != unreachable) continue;
    distances_[raw(far.vertex)] = distances_[raw(vertex)] + 1;
    reached_.push_back(far.vertex);
  }
  return true;
}

}  // namespace chromesh::coordinator
