#pragma once

#include "chromesh/coordinator/core/observer.hpp"
#include "chromesh/coordinator/core/result.hpp"
#include "chromesh/coordinator/engines/engine_options.hpp"

namespace chromesh::coordinator {

/// Mode `sim`: steps the programs in this process, and carries their messages in memory.
RunResult simulate(const Job& job, const EngineOptions& options, Observer& observer);

}  // namespace chromesh::coordinator
