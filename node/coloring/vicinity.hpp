// Two-hop avoidance: each vertex learns for which edges e it lies in N²[R_k(e)].
#pragma once

#include "chromesh/node/coloring/vertex.hpp"

namespace chromesh::coloring::vicinity {

/// Tells everyone within two hops that this vertex is in R_phase(e). Phases must not decrease.
void announce(const Context& context, ChainId chain, std::uint32_t phase);

void receive(const Context& context, Port from, const Notice& notice);

/// Whether this vertex is in N²[R_k(e)] for some k below `phase`.
bool near_earlier_than(const ChainState& chains, ChainId chain, std::uint32_t phase);

}  // namespace chromesh::coloring::vicinity
