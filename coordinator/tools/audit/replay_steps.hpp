#pragma once

#include "chromesh/coordinator/tools/audit/replay_parcels.hpp"

namespace chromesh::coordinator {

/// Makes the algorithm, starts the one vertex and steps it as a run would. Throws what they throw.
Replay step_alone(const AlgorithmEntry& entry, const ReplayTask& task);

}  // namespace chromesh::coordinator
