#include "chromesh/node/coloring/shift.hpp"

#include <stdexcept>

namespace chromesh::coloring::shift {
namespace {

void describe(const Context& context, ChainId chain, const Membership& membership) {
  const Widths& widths = context.rules.widths;
  const auto root = static_cast<std::uint32_t>(raw(chain) >> (widths.chain - widths.vertex));
  const std::uint32_t epoch = context.rules.epoch;
  for (const Place& place : membership.places) {
    if (place.kind == Place::Kind::path) {
      const Color color = context.vertex.colors.at(place.back);
      context.emit(EventKind::shifted_path_vertex,
                   {epoch, root, place.step, place.hop, raw(color)});
    } else if (place.kind == Place::Kind::center) {
      std::uint32_t index = 0;
      for (const Port leaf : context.chains().candidates.at(chain).fan->leaves) {
        const VertexId id = context.vertex.neighbors[raw(leaf)];
        context.emit(EventKind::shifted_fan_edge, {epoch, root, place.step, ++index, raw(id)});
      }
    }
  }
}

}  // namespace

void receive(const Context& context, Port from, const Commit& commit) {
  ChainState& chains = context.chains();
  const Membership* membership = find_in(chains.memberships, commit.chain);
  const auto visit = membership == nullptr ? std::nullopt : membership->visit_below(from);
  if (!visit) return;
  if (chains.committed.value_or(commit.chain) != commit.chain) {
    throw std::logic_error("two selected chains share a vertex");
  }
  chains.committed = commit.chain;
  for (const Port child : membership->visits[*visit].children) context.send(child, Commit{commit});
}

void finish(const Context& context) {
  Vertex& vertex = context.vertex;
  if (vertex.chains && vertex.chains->committed) {
    const ChainId chain = *vertex.chains->committed;
    const Membership& membership = vertex.chains->memberships.at(chain);
    vertex.colors.apply(membership.recolors);
    describe(context, chain, membership);
  }
  vertex.chains.reset();
}

}  // namespace chromesh::coloring::shift
