#pragma once

#include "chromesh/coordinator/run/job.hpp"

namespace chromesh::coordinator {

/// Mode `sim`: steps every program in this thread and carries the messages in memory.
RunResult simulate(const Job& job);

}  // namespace chromesh::coordinator
