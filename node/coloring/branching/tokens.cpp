#include "chromesh/node/coloring/branching/tokens.hpp"

namespace chromesh::coloring::branching::tokens {
namespace {

/// Where many searches pass, they would find more ends than there are spare colors. So a crowded
/// vertex stops branching, and then stops passing tokens on.
std::uint32_t branches_for(const Context& context, const Claims& claims, const Token& token) {
  const std::size_t crowd = 2 + context.colors.degree() / 128;
  if (token.left == 0 || claims.visits() >= 2 * crowd) return 0;
  const bool in_trunk = token.narrow && token.left > context.timetable.usual_depth;
  return in_trunk || claims.visits() >= crowd ? 1 : 2;
}

/// A leased edge may have another color by the time that a token has crossed it.
bool is_open(Context& context, const Claims& claims, Port from, Port onward) {
  if (onward == no_port || onward == from || !context.can_send(onward)) return false;
  if (!claims.is_leased(onward)) return true;
  context.emit(EventKind::barred_token);
  return false;
}

}  // namespace

void receive(Context& context, Claims& claims, Port from, const Token& token) {
  EdgeColors& colors = context.colors;
  // The ends of an edge can disagree on whether it has a color only if a message was lost.
  if (token.hop == 1 && !claims.is_leased(from)) colors.set(from, no_color);
  const Color given_up = colors.at(from);
  if ((given_up == no_color) != (token.hop == 1) || !claims.admits(context, token.root)) return;
  for (const Color color : token.colors) {
    if (claims.is_spare(colors, color)) {
      return claims.start(context, from, token.root, color, token.hop);
    }
  }
  const std::uint32_t wanted = branches_for(context, claims, token);
  if (wanted == 0) return;

  Token onward{token.root, token.hop + 1, token.left - 1, token.narrow};
  if (given_up != no_color) onward.colors.push_back(given_up);
  claims.add_spare_colors(context, from, onward.colors);
  if (onward.colors.empty()) return;

  std::uint32_t branches = 0;
  const std::size_t count = token.colors.size();
  std::size_t index = context.one_of(count, from, 2);
  for (std::size_t tried = 0; tried < count && branches < wanted; ++tried) {
    if (++index == count) index = 0;
    const Port port = colors.port_of(token.colors[index]);
    if (!is_open(context, claims, from, port)) continue;
    context.send(port, onward);
    ++branches;
  }
  if (branches == 0) return;
  claims.add(
      Visit{token.root, from, given_up, token.hop, context.now + std::uint64_t{2} * token.left});
}

void receive(Context& context, Claims& claims, Port from, const Follow& token) {
  if (!claims.admits(context, token.root)) return;
  const Walk& walk = token.walk;
  const Port onward = context.colors.port_of(walk.next);
  if (onward == no_port) return claims.start(context, from, token.root, walk.next, walk.hop);
  const std::uint32_t last_hop = context.timetable.path_hops(token.doublings) + 1;
  if (walk.hop >= last_hop || !is_open(context, claims, from, onward)) return;
  context.send(onward, Follow{token.root, walk.onward(), token.doublings});
  claims.add(Visit{token.root, from, context.colors.at(from), walk.hop,
                   context.now + std::uint64_t{2} * (last_hop - walk.hop)});
}

}  // namespace chromesh::coloring::branching::tokens
