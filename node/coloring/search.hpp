// Fan chain construction: the preparation and search substages.
#pragma once

#include "chromesh/node/coloring/vertex.hpp"

namespace chromesh::coloring::search {

/// Builds the candidate's fan. With the repeated-color property it also sends a token along the
/// path from the last leaf; if that comes back, the fan is cut at the twin, whose path is safe.
void start(const Context& context, Candidate& candidate, std::uint64_t salt);

void receive(const Context& context, const Search& token);
void receive(const Context& context, const Return& token);

}  // namespace chromesh::coloring::search
