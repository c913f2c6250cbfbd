// Relay: follows the marks from the root, so that each vertex of C_e learns its part in it.
#pragma once

#include "chromesh/node/coloring/vertex.hpp"

namespace chromesh::coloring::relay {

/// Tells the fan and the path of a marked candidate that they are the next step of C_e.
void start(const Context& context, const Candidate& candidate);

void receive(const Context& context, Port from, const Join& join);

/// The path is cut at its first marked tip. There, returns the candidate to start next.
const Candidate* receive(const Context& context, const Relay& token);

/// Whether two places of one vertex break the self-avoidance that the construction phases give.
bool clash(const Place& earlier, const Place& later);

/// Whether, as far as this vertex can see, the chain avoids itself and shifts to a proper coloring.
/// If all vertices of a chain say so, it does, even if the stages before were cut short.
bool is_sound(const Vertex& vertex, const Membership& membership);

}  // namespace chromesh::coloring::relay
