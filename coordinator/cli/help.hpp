#pragma once

#include <string>
#include <vector>

#include "chromesh/coordinator/cli/command.hpp"

namespace chromesh::cli {

std::string program_help(const std::string& program_name, const std::vector<Command>& commands);
std::string command_help(const std::string& program_name, const Command& command);

}  // namespace chromesh::cli
