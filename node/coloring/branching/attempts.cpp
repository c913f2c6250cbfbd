#include "chromesh/node/coloring/branching/attempts.hpp"

#include <algorithm>

namespace chromesh::coloring::branching {
namespace {

void commit(Context& context, Root root, std::uint32_t attempt, std::span<const Recolor> fan) {
  context.colors.apply(fan);
  context.emit(EventKind::committed_chain,
               {attempt + 1, raw(root.port), static_cast<std::uint32_t>(fan.size()),
                static_cast<std::uint32_t>(context.timetable.frame_rounds)});
  std::uint32_t place = 0;
  for (const Recolor& edge : fan) context.send(edge.port, Commit{++place});
}

}  // namespace

void Attempts::take_up(const Context& context) {
  if (context.colors.uncolored() == 0) return;
  for (std::uint32_t port = 0; port < context.colors.degree(); ++port) {
    if (context.colors.at(Port{port}) != no_color) continue;
    plan(context, edges_.emplace_back(OpenEdge{.port = Port{port}, .since = context.now}), 0);
  }
}

void Attempts::change(const Context& context, PortChange change) {
  for (OpenEdge& edge : edges_) {
    if (!edge.vizing) continue;
    no_fans_before_ = std::max(no_fans_before_, edge.due);
    edge.vizing.reset();
  }
  drop_if(edges_, [&](const OpenEdge& edge) { return edge.port == change.port; });
  if (!change.up) return;
  const auto place = std::ranges::lower_bound(edges_, change.port, {}, &OpenEdge::port);
  plan(context, *edges_.insert(place, OpenEdge{.port = change.port, .since = context.now}), 0);
}

Attempts::OpenEdge* Attempts::find(Port port) {
  const auto edge = std::ranges::lower_bound(edges_, port, {}, &OpenEdge::port);
  return edge != edges_.end() && edge->port == port ? &*edge : nullptr;
}

void Attempts::receive(Context& context, Claims& claims, Port from, const Claim& claim) {
  OpenEdge* edge = find(claim.root.port);
  if (edge == nullptr || context.colors.at(edge->port) != no_color) return;
  if (edge->vizing) {
    const std::vector<Recolor> fan = edge->vizing->receive(context, claims, from, claim);
    if (fan.empty()) return;
    edge->vizing.reset();
    commit(context, claim.root, edge->current, fan);
  } else if (from == edge->port && claims.grants(context, from) &&
             claims.grants(context, claim.color)) {
    commit(context, claim.root, edge->current, std::array{Recolor{from, claim.color}});
  }
}

void Attempts::receive(Context& context, const Follow& token) {
  OpenEdge* edge = find(token.root.port);
  if (edge != nullptr && edge->vizing) edge->vizing->path_returned(context);
}

bool Attempts::gives_way(const Context& context, Port from, const Token& token) {
  OpenEdge* edge = find(from);
  if (edge == nullptr || context.now != edge->since + 1) return true;
  if (hash(raw(context.id), 1) > hash(raw(token.root.vertex), 1)) return false;
  plan(context, *edge, 1);
  return true;
}

void Attempts::close_frame(Context& context, Claims& claims) {
  if (edges_.empty()) return;
  drop_if(edges_, [&](const OpenEdge& edge) { return context.colors.at(edge.port) != no_color; });
  build_fans(context);

  bool has_had_turn = false;
  for (OpenEdge& edge : edges_) {
    if (edge.due <= context.now) {
      const bool in_turn = edge.next >= context.timetable.patience();
      if (!in_turn || !std::exchange(has_had_turn, true)) begin(context, claims, edge);
      plan(context, edge, edge.next + 2);
    }
    context.wake_at(edge.due);
    if (edge.vizing && edge.vizing->fan_frame() > context.now) {
      context.wake_at(edge.vizing->fan_frame());
    }
  }
}

void Attempts::begin(Context& context, const Claims& claims, OpenEdge& edge) {
  if (edge.vizing && edge.vizing->was_refused()) context.emit(EventKind::refused_fan);
  edge.vizing.reset();
  if (claims.is_leased(edge.port)) return;
  edge.current = edge.next;
  if (edge.current == context.timetable.patience()) context.emit(EventKind::turn);
  const Attempt& attempt = context.timetable.attempt(edge.current);
  if (attempt.kind == Attempt::Kind::vizing) {
    if (context.now >= no_fans_before_)
      edge.vizing = std::make_unique<VizingChain>(context, edge.port, attempt.reach);
    return;
  }
  Token token{.root = {context.id, edge.port},
              .left = attempt.reach - 1,
              .narrow = attempt.kind == Attempt::Kind::narrow_search};
  claims.add_spare_colors(context, edge.port, token.colors);
  context.send(edge.port, token);
}

void Attempts::plan(const Context& context, OpenEdge& edge, std::uint32_t number) {
  edge.next = std::min(number, context.timetable.patience());
  edge.due =
      context.timetable.begin_of(edge.next, {context.id, edge.port}, edge.since, context.now);
}

void Attempts::build_fans(Context& context) {
  const auto is_due = [&](const OpenEdge& edge) {
    return edge.vizing && edge.vizing->fan_frame() == context.now;
  };
  if (std::ranges::none_of(edges_, is_due)) return;
  Offers offers(context.colors.degree(), context.timetable.offer_limit);
  context.receive<Offer>([&](Port from, const Offer& offer) {
    offers.set(from, {offer.colors.data(), offer.colors.size()});
  });
  for (OpenEdge& edge : edges_) {
    if (is_due(edge)) edge.vizing->build(context, offers);
  }
}

}  // namespace chromesh::coloring::branching
