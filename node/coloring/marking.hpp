// Marking: finds the candidate chains that can be continued to a terminating chain.
#pragma once

#include "chromesh/node/coloring/vertex.hpp"

namespace chromesh::coloring::marking {

/// The check stage: asks along a hopeful candidate's path for its first marked tip.
void check(const Context& context, const Candidate& candidate);

/// The status stage: tells the center before it that this candidate is marked.
void report(const Context& context, const Candidate& candidate);

void receive(const Context& context, const Check& token);

/// Returns the candidate that this has newly marked, if any.
Candidate* receive(const Context& context, const Status& token);

}  // namespace chromesh::coloring::marking
