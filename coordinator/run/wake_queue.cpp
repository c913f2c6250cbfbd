#include "chromesh/coordinator/run/wake_queue.hpp"

#include "chromesh/coordinator/run/sort_by_vertex.hpp"

namespace chromesh::coordinator {

WakeQueue::WakeQueue(std::uint32_t vertices) : requests_(vertices, never) {
  for (std::uint32_t id = 0; id < vertices; ++id) set(VertexId{id}, first_round);
}

void WakeQueue::set(VertexId vertex, Round round) {
  Round& request = requests_[raw(vertex)];
  if (request == round) return;
  request = round;
  if (round < never) listed_[round].push_back(vertex);
}

Round WakeQueue::earliest() {
  while (!listed_.empty()) {
    auto& [round, vertices] = *listed_.begin();
    while (!vertices.empty() && requests_[raw(vertices.back())] != round) vertices.pop_back();
    if (!vertices.empty()) return round;
    listed_.erase(listed_.begin());
  }
  return never;
}

void WakeQueue::take(Round round, std::vector<VertexId>& vertices) {
  vertices.clear();
  if (earliest() != round) return;
  for (const VertexId vertex : listed_.begin()->second) {
    if (requests_[raw(vertex)] != round) continue;
    requests_[raw(vertex)] = never;
    vertices.push_back(vertex);
  }
  listed_.erase(listed_.begin());
  sort_by_vertex(vertices, scratch_, static_cast<std::uint32_t>(requests_.size()), std::identity{});
}

}  // namespace chromesh::coordinator
