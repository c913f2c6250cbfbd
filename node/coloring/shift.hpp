// Shift: recolors the selected chains, which share no vertex.
#pragma once

#include "chromesh/node/coloring/vertex.hpp"

namespace chromesh::coloring::shift {

/// Spreads the word that a chain was selected. Its root starts, with `from` set to `no_port`.
void receive(const Context& context, Port from, const Commit& commit);

/// Ends the epoch at this vertex: recolors its edges if it is on a selected chain, and forgets
/// all chains. Every vertex of a chain does so in the same round, so χ is never seen half shifted.
void finish(const Context& context);

}  // namespace chromesh::coloring::shift
