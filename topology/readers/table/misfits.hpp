#pragma once

#include "chromesh/topology/readers/table/evidence.hpp"

namespace chromesh::topology {

/// Refuses a table without a header if its sample shows that the columns `ends` hold something
/// other than the ends of edges, and says what it looks like.
void refuse_misfits(const TextInput& input, Rows sample, EndColumns ends);

}  // namespace chromesh::topology
