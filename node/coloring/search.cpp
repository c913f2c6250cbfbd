#include "chromesh/node/coloring/search.hpp"

#include <algorithm>

namespace chromesh::coloring::search {
namespace {

EventKind event_of(FanProperty property) {
  if (property == FanProperty::common) return EventKind::common_fan;
  return property == FanProperty::repeated ? EventKind::repeated_fan : EventKind::inherited_fan;
}

}  // namespace

void start(const Context& context, Candidate& candidate, std::uint64_t salt) {
  const Vertex& vertex = context.vertex;
  candidate.fan =
      build_fan(vertex.colors, vertex.offers, candidate.first_leaf, candidate.inheritance, salt);
  if (!candidate.fan) return;
  const Fan& fan = *candidate.fan;
  context.emit(event_of(fan.property));
  if (fan.property != FanProperty::repeated) return;
  const VertexId twin = vertex.neighbors[raw(fan.leaves[fan.twin - 1])];
  context.send(fan.leaves.back(),
               Search{{candidate.chain, vertex.id}, twin, {fan.at_center, fan.at_leaf}});
}

void receive(const Context& context, const Search& token) {
  const Vertex& vertex = context.vertex;
  if (vertex.id == token.id.center) {
    receive(context, Return{token.id.chain});
  } else if (vertex.id == token.twin) {
    const auto center = std::ranges::find(vertex.neighbors, token.id.center);
    if (center == vertex.neighbors.end()) return;
    context.send(static_cast<Port>(center - vertex.neighbors.begin()), Return{token.id.chain});
  } else if (const Port onward = vertex.colors.port_of(token.walk.next);
             onward != no_port && token.walk.hop <= context.rules.step_length) {
    context.send(onward, Search{token.id, token.twin, token.walk.onward()});
  }
}

void receive(const Context& context, const Return& token) {
  Candidate* candidate = find_in(context.chains().candidates, token.chain);
  if (candidate == nullptr || !candidate->fan || candidate->fan->twin == 0) return;
  candidate->fan->leaves.resize(candidate->fan->twin);
}

}  // namespace chromesh::coloring::search
