#pragma once

#include <string>
#include <vector>

#include "chromesh/coordinator/cli/command.hpp"

namespace chromesh::cli {

/// Runs the command that the arguments name, or prints the help or the version that they ask for.
/// Throws topology::InputError for bad usage.
ExitStatus dispatch(const std::string& program_name, const std::vector<Command>& commands, int argc,
                    const char* const* argv);

}  // namespace chromesh::cli
