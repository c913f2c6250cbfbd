#include "chromesh/node/coloring/adaptive/selection.hpp"

#include <algorithm>

#include "chromesh/node/coloring/hash.hpp"
#include "chromesh/node/coloring/relay.hpp"

namespace chromesh::coloring::adaptive {
namespace {

// No two chains of an epoch tie.
std::uint64_t priority(const Context& context, ChainId chain) {
  return hash(raw(chain), context.rules.epoch);
}

}  // namespace

bool Selection::outranked(const Context& context, ChainId chain) {
  return std::ranges::any_of(context.chains().memberships, [&](const auto& rival) {
    return priority(context, rival.first) > priority(context, chain);
  });
}

void Selection::start(const Context& context) {
  const auto& [chain, membership] =
      *std::ranges::max_element(context.chains().memberships, {},
                                [&](const auto& entry) { return priority(context, entry.first); });
  if (!relay::is_sound(context.vertex, membership)) {
    context.emit(EventKind::flawed_chain);
    return;
  }
  backed_ = chain;
  for (const Visit& visit : membership.visits) {
    awaited_.push_back(visit.children.size());
    if (visit.children.empty()) pass_on(context, visit);
  }
}

void Selection::receive(const Context& context, Port from, const Vote& vote) {
  if (backed_ != vote.chain) return;
  const Membership& membership = context.chains().memberships.at(vote.chain);
  const auto visit = membership.visit_above(from);
  if (visit && --awaited_[*visit] == 0) pass_on(context, membership.visits[*visit]);
}

void Selection::pass_on(const Context& context, const Visit& visit) {
  if (visit.parent == no_port) {
    won_ = true;
  } else {
    context.send(visit.parent, Vote{*backed_});
  }
}

}  // namespace chromesh::coloring::adaptive
