#pragma once

#include "chromesh/coordinator/tools/deploy/target.hpp"

namespace chromesh::deploy {

/// Copies the files of --program and --checker into the image, and gives the coordinator and the
/// daemons the commands that run those copies. Throws InputError if the target could not run them.
void carry_programs(const Folder& folder, const Target& target, Plan& plan);

}  // namespace chromesh::deploy
