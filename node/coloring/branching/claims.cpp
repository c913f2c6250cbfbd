#include "chromesh/node/coloring/branching/claims.hpp"

#include <algorithm>
#include <stdexcept>

namespace chromesh::coloring::branching {

void Claims::open_frame(Context& context) {
  context.receive<Commit>([&](Port from, const Commit& commit) { shift(context, from, commit); });
  drop_if(leases_, [&](const Lease& lease) { return lease.until <= context.now; });
  drop_if(visits_, [&](const Visit& visit) { return visit.last_frame < context.now; });
}

// Visits stay, so that a late claim cannot meet the visit of a later chain of the same name.
void Claims::remove_link(Port port) {
  drop_if(leases_, [&](const Lease& lease) { return lease.back == port; });
  for (Lease& lease : leases_) {
    if (lease.onward == port) lease.onward = no_port;
  }
  for (Visit& visit : visits_) {
    if (visit.back == port) visit.back = no_port;
  }
}

void Claims::shift(Context& context, Port from, const Commit& commit) {
  const auto lease = std::ranges::find(leases_, from, &Lease::back);
  if (lease == leases_.end() || lease->until != context.now) {
    throw std::logic_error("a commit came for an edge that was not leased");
  }
  if (lease->onward != no_port) context.colors.set(lease->onward, no_color);
  context.colors.set(from, lease->back_color);
  context.emit(EventKind::shifted_edge, {raw(lease->root.vertex), raw(lease->root.port),
                                         commit.place, raw(lease->back_color), lease->ends_chain});
  if (lease->onward == no_port) return;
  context.colors.set(lease->onward, lease->onward_color);
  context.send(lease->onward, Commit{commit.place + 1});
}

void Claims::pass_back(Context& context, Port from, const Claim& claim) {
  const Visit* visit = visit_of(claim.root);
  if (visit == nullptr || visit->back == no_port) return;
  if (!grants(context, visit->back) || !grants(context, from)) return;
  if (context.colors.at(visit->back) != visit->back_color) {
    return context.emit(EventKind::stale_edge);
  }
  if (claim.color != visit->back_color && !grants(context, claim.color)) return;
  const Color inherited = context.colors.at(from);
  if (inherited == no_color) return;
  add(Lease{claim.root, visit->back, inherited, from, claim.color,
            context.now + std::uint64_t{2} * visit->hop});
  context.send(visit->back, Claim{claim.root, inherited});
}

void Claims::start(Context& context, Port from, Root root, Color color, std::uint32_t hop,
                   bool ends_chain) {
  if (!grants(context, from) || !grants(context, color)) return;
  add(Lease{root, from, color, no_port, no_color, context.now + std::uint64_t{2} * hop,
            ends_chain});
  context.send(from, Claim{root, color});
}

bool Claims::admits(Context& context, Root root) const {
  if (root.vertex != context.id && visit_of(root) == nullptr) return true;
  context.emit(EventKind::revisit);
  return false;
}

void Claims::add_spare_colors(const Context& context, Port port, Colors& colors) const {
  const std::uint32_t end = context.own_colors();
  const std::uint32_t first = raw(context.some_color(port));
  if (first == raw(no_color)) return;
  for (auto [from, below] : {std::pair(first, end), std::pair(0U, first)}) {
    while (colors.size() < context.timetable.offer_limit) {
      const Color color = context.colors.next_available(from, below);
      if (color == no_color) break;
      if (is_spare(context.colors, color)) colors.push_back(color);
      from = raw(color) + 1;
    }
  }
}

bool Claims::grants(Context& context, Port port) const {
  if (!is_leased(port) && context.can_send(port)) return true;
  context.emit(EventKind::edge_conflict);
  return false;
}

bool Claims::grants(Context& context, Color color) const {
  if (is_spare(context.colors, color)) return true;
  context.emit(context.colors.is_available(color) ? EventKind::color_conflict
                                                  : EventKind::stale_color);
  return false;
}

const Visit* Claims::visit_of(Root root) const {
  const auto visit = std::ranges::find(visits_, root, &Visit::root);
  return visit == visits_.end() ? nullptr : &*visit;
}

}  // namespace chromesh::coloring::branching
