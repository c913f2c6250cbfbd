#include "chromesh/node/coloring/relay.hpp"

#include <algorithm>

namespace chromesh::coloring::relay {
namespace {

// The relay moves forward along the chain, so the steps of a vertex's places never decrease.
Membership& add_place(const Context& context, ChainId chain, const Place& place) {
  Membership& membership = context.chains().memberships[chain];
  for (const Place& earlier : membership.places) {
    membership.meets_itself = membership.meets_itself || clash(earlier, place);
  }
  membership.places.push_back(place);
  return membership;
}

// The last edge of a path is also the first of the next fan, which speaks later and is right.
void recolor(Membership& membership, Port port, Color color) {
  const auto known = std::ranges::find(membership.recolors, port, &Recolor::port);
  if (known == membership.recolors.end()) {
    membership.recolors.push_back({port, color});
  } else {
    known->color = color;
  }
}

}  // namespace

void start(const Context& context, const Candidate& candidate) {
  const Fan& fan = *candidate.fan;
  Membership& membership =
      add_place(context, candidate.chain, {Place::Kind::center, candidate.step});
  if (candidate.step == 1) membership.visits.emplace_back();
  const auto visit = membership.visit_below(candidate.step == 1 ? no_port : candidate.first_leaf);
  membership.visits[*visit].is_center = true;
  membership.visits[*visit].children = fan.leaves;

  for (std::size_t i = 0; i + 1 < fan.leaves.size(); ++i) {
    const Color color = context.vertex.colors.at(fan.leaves[i + 1]);
    recolor(membership, fan.leaves[i], color);
    context.send(fan.leaves[i], Join{candidate.chain, candidate.step, color});
  }
  recolor(membership, fan.leaves.back(), fan.at_center);
  context.send(fan.leaves.back(), Relay{{candidate.chain, context.vertex.id}});
}

void receive(const Context& context, Port from, const Join& join) {
  Membership& membership = add_place(context, join.chain, {Place::Kind::leaf, join.step, 0, from});
  membership.visits.push_back({from, join.step, 1});
  recolor(membership, from, join.color);
}

const Candidate* receive(const Context& context, const Relay& token) {
  const PathHop* hop = find_in(context.chains().hops, token.id);
  if (hop == nullptr) return nullptr;
  const Candidate* tip = context.chains().marked_tip_of(token.id);
  const Port onward = tip == nullptr ? hop->onward : no_port;
  // Going quiet leaves the visit before this one unanswered, and so the chain unselected.
  if (tip == nullptr && onward == no_port && hop->outcome != Outcome::successful) return nullptr;

  Membership& membership = add_place(
      context, token.id.chain, {Place::Kind::path, hop->step, hop->walk.hop, hop->back, onward});
  membership.visits.push_back({hop->back, hop->step, hop->walk.hop});
  recolor(membership, hop->back, hop->walk.next);
  if (onward != no_port) {
    membership.visits.back().children = {onward};
    recolor(membership, onward, hop->walk.other);
    context.send(onward, Relay{token});
  }
  return tip;
}

bool clash(const Place& earlier, const Place& later) {
  // A path may cross the leaves of its own fan.
  if (later.step == earlier.step) {
    return earlier.kind == Place::Kind::center || later.kind == Place::Kind::center;
  }
  // The next fan and path may cross a path, but not its fan, and not along its edges.
  if (later.step == earlier.step + 1 && !earlier.in_fan()) {
    return !later.in_fan() && (later.back == earlier.back || later.back == earlier.onward);
  }
  return true;
}

bool is_sound(const Vertex& vertex, const Membership& membership) {
  return !membership.meets_itself && vertex.colors.stays_proper(membership.recolors);
}

}  // namespace chromesh::coloring::relay
