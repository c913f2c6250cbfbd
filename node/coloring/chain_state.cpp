#include "chromesh/node/coloring/chain_state.hpp"

#include <algorithm>

namespace chromesh::coloring {

std::optional<std::size_t> Membership::visit_below(Port port) const {
  for (std::size_t i = 0; i < visits.size(); ++i) {
    if (visits[i].parent == port) return i;
  }
  return std::nullopt;
}

std::optional<std::size_t> Membership::visit_above(Port port) const {
  for (std::size_t i = 0; i < visits.size(); ++i) {
    if (std::ranges::find(visits[i].children, port) != visits[i].children.end()) return i;
  }
  return std::nullopt;
}

Candidate* ChainState::marked_tip_of(const CandidateId& id) {
  Candidate* tip = find_in(candidates, id.chain);
  const bool fits = tip != nullptr && tip->step > 1 && tip->previous_center == id.center;
  return fits && tip->marked ? tip : nullptr;
}

}  // namespace chromesh::coloring
