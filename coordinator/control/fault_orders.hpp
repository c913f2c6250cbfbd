#pragma once

#include <map>

#include "chromesh/coordinator/control/placement.hpp"
#include "chromesh/coordinator/core/fault_plan.hpp"

namespace chromesh::coordinator {

/// What each daemon must do to bring about a crash, a pause or a partition.
std::map<wire::Seat, wire::Fault> fault_orders(const FaultEvent& event, const Network& network,
                                               const Placement& placement);

}  // namespace chromesh::coordinator
