#include "chromesh/node/coloring/branching/vizing_chain.hpp"

#include <algorithm>

namespace chromesh::coloring::branching {
namespace {

/// The uncolored edge as a fan, with a color of each end.
std::optional<Fan> lone_edge(const Context& context, Port edge, std::span<const Color> offer) {
  if (offer.empty()) return std::nullopt;
  const ColorList own = context.colors.available(context.timetable.offer_limit);
  return Fan{.leaves = {edge},
             .at_center = own[context.one_of(own.size(), edge, 1)],
             .at_leaf = offer[context.one_of(offer.size(), edge, 2)]};
}

}  // namespace

VizingChain::VizingChain(Context& context, Port edge, std::uint32_t doublings)
    : root_{context.id, edge}, doublings_(doublings), fan_frame_(context.now + 2) {
  context.send(edge, Ask{});
  if (context.timetable.tight) return;
  for (std::uint32_t port = 0; port < context.colors.degree(); ++port) {
    if (context.colors.at(Port{port}) < EdgeColors::no_link) context.send(Port{port}, Ask{});
  }
}

void VizingChain::build(Context& context, const Offers& offers) {
  fan_ = context.timetable.tight ? lone_edge(context, root_.port, offers.of(root_.port))
                                 : build_fan(context.colors, offers, root_.port, std::nullopt,
                                             hash(raw(context.id), context.now));
  if (fan_) follow(context, fan_->twin > 0 ? fan_->twin : fan_->leaves.size());
}

void VizingChain::path_returned(Context& context) {
  if (!fan_ || leaves_ == fan_->leaves.size()) return;
  context.emit(EventKind::returned_path);
  follow(context, fan_->leaves.size());
}

// Asking the other leaves delays the commit by two frames. To the path's leases, which last two
// frames for each hop, that is the same as a root one hop further away.
void VizingChain::follow(Context& context, std::size_t leaves) {
  leaves_ = leaves;
  context.send(fan_->leaves[leaves - 1],
               Follow{root_, {fan_->at_center, fan_->at_leaf, leaves > 1 ? 2U : 1U}, doublings_});
}

std::vector<Recolor> VizingChain::receive(Context& context, Claims& claims, Port from,
                                          const Claim& claim) {
  if (!fan_) return {};
  if (!recolors_.empty()) {
    --awaited_;
  } else if (from == fan_->leaves[leaves_ - 1]) {
    reserve_fan(context, claims, claim.color);
  }
  return awaited_ == 0 ? recolors_ : std::vector<Recolor>();
}

void VizingChain::reserve_fan(Context& context, Claims& claims, Color last_color) {
  const auto leaves = std::span(fan_->leaves).first(leaves_);
  if (!std::ranges::all_of(leaves, [&](Port leaf) { return claims.grants(context, leaf); }) ||
      !claims.grants(context, last_color)) {
    return;
  }
  for (std::size_t i = 0; i + 1 < leaves.size(); ++i) {
    recolors_.push_back({leaves[i], context.colors.at(leaves[i + 1])});
    context.send(leaves[i], Reserve{root_, recolors_.back().color});
  }
  awaited_ = recolors_.size();
  recolors_.push_back({leaves.back(), last_color});
  if (awaited_ == 0) return;
  // They outlast the frame of the answers, so that no claim of that frame comes between.
  for (const auto& [leaf, color] : recolors_) {
    claims.add(Lease{.root = root_, .back = leaf, .back_color = color, .until = context.now + 3});
  }
}

}  // namespace chromesh::coloring::branching
