#pragma once

#include "chromesh/coordinator/run/job.hpp"

namespace chromesh::coordinator {

/// Every mode but `sim`: listens for daemons, starts them unless they are remote, and conducts.
RunResult run_on_sockets(const Job& job);

}  // namespace chromesh::coordinator
