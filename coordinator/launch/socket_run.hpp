#pragma once

#include "chromesh/coordinator/run/job.hpp"

namespace chromesh::coordinator {

/// Every mode but `sim`: listens for daemons, starts them unless they are remote, and conducts.
/// Throws wire::DamagedJournal if a daemon finds damage, since nothing may then be written.
RunResult run_on_sockets(const Job& job);

/// The algorithm of the run in this folder, if there is one. Throws InputError.
std::optional<std::string> algorithm_to_resume(const std::string& state_dir);

}  // namespace chromesh::coordinator
