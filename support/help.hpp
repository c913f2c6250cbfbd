#pragma once

#include <string>
#include <vector>

#include "chromesh/support/options.hpp"

namespace chromesh {

/// For a program that has several commands.
std::string program_help(const std::string& program_name, const std::string& summary,
                         const std::vector<Command>& commands, const std::string& details);
std::string command_help(const std::string& program_name, const Command& command);

}  // namespace chromesh
