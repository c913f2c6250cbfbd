#pragma once

#include "chromesh/coordinator/core/observer.hpp"
#include "chromesh/coordinator/core/result.hpp"
#include "chromesh/coordinator/engines/engine_options.hpp"

namespace chromesh::coordinator {

/// Every mode but `sim`: listens for daemons, starts them unless remote, and serves them.
/// Throws wire::DamagedJournal if a daemon finds damage, since nothing may then be written.
RunResult run_on_sockets(const Job& job, const EngineOptions& options, Observer& observer);

/// The algorithm of the run in this folder, if there is one. Throws InputError.
std::optional<std::string> algorithm_to_resume(const std::string& state_dir);

}  // namespace chromesh::coordinator
