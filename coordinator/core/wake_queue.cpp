#include "chromesh/coordinator/core/wake_queue.hpp"

#include "chromesh/coordinator/core/sort_by_vertex.hpp"

namespace chromesh::coordinator {

WakeQueue::WakeQueue(std::uint32_t vertices) : requests_(vertices, never) {
  for (std::uint32_t id = 0; id < vertices; ++id) set(VertexId{id}, first_round);
}

void WakeQueue::set(VertexId vertex, Round round) {
  Round& request = requests_[raw(vertex)];
  if (request == round) return;
  request = round;
  if (round == never) return;
  Shortcut& shortcut = shortcuts_[round.tick % shortcuts_.size()];
  if (shortcut.round != round) shortcut = {round, &listed_[round]};
  shortcut.vertices->push_back(vertex);
}

void WakeQueue::drop_first() {
  shortcuts_[listed_.begin()->first.tick % shortcuts_.size()] = {};
  listed_.erase(listed_.begin());
}

Round WakeQueue::earliest() {
  while (!listed_.empty()) {
    auto& [round, vertices] = *listed_.begin();
    while (!vertices.empty() && requests_[raw(vertices.back())] != round) vertices.pop_back();
    if (!vertices.empty()) return round;
    drop_first();
  }
  return never;
}

void WakeQueue::take(Round round, std::vector<VertexId>& vertices) {
  vertices.clear();
  if (earliest() != round) return;
  const std::vector<VertexId>& listed = listed_.begin()->second;
  for (std::size_t index = 0; index < listed.size(); ++index) {
    if (index + 16 < listed.size()) prefetch(listed[index + 16]);
    const VertexId vertex = listed[index];
    if (requests_[raw(vertex)] != round) continue;
    requests_[raw(vertex)] = never;
    vertices.push_back(vertex);
  }
  drop_first();
  sort_by_vertex(vertices, scratch_, static_cast<std::uint32_t>(requests_.size()), std::identity{});
}

}  // namespace chromesh::coordinator
