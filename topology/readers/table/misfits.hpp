#pragma once

#include "chromesh/topology/readers/table/evidence.hpp"
#include "chromesh/topology/readers/table/guesses.hpp"

namespace chromesh::topology {

/// Refuses a table without a header if its sample shows that the columns `ends` hold something
/// other than the ends of edges, and says what it looks like.
void refuse_misfits(const TextInput& input, Rows sample, const Layout& layout);

}  // namespace chromesh::topology
