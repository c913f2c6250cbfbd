#pragma once

#include "chromesh/coordinator/control/placement.hpp"

namespace chromesh::coordinator {

/// Even shares that cut few edges, for Placement. Empty if its own shares are as good, or are fixed
/// by the graph's hosts. One library, graph and count always give the same result.
std::vector<wire::Seat> partition(const Network& network, std::uint32_t seats);

}  // namespace chromesh::coordinator
