// How tokens look for the end of a chain: along every branch, or along one bichromatic path.
#pragma once

#include "chromesh/node/coloring/branching/claims.hpp"

namespace chromesh::coloring::branching::tokens {

/// Ends the chain here if one of the token's colors is spare, and otherwise sends it on along two
/// of the edges that have them.
void receive(Context& context, Claims& claims, Port from, const Token& token);

/// Ends the chain here if the path does, and otherwise follows it.
void receive(Context& context, Claims& claims, Port from, const Follow& token);

}  // namespace chromesh::coloring::branching::tokens
