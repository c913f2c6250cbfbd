#pragma once

#include "chromesh/coordinator/core/observer.hpp"
#include "chromesh/coordinator/tools/deploy/target.hpp"

namespace chromesh::deploy {

/// Fills the folder with all that the target needs to run the job, and returns how to use it.
/// Throws InputError for options that the target cannot meet.
std::string write_deployment(Folder& folder, const Target& target, const coordinator::Job& job,
                             DeployOptions options, coordinator::Observer& observer);

}  // namespace chromesh::deploy
