#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

#include "chromesh/support/options.hpp"

namespace chromesh {

/// The names and summaries of some items, for a command's details.
std::string help_table(std::string_view heading, const auto& items) {
  std::string table = fmt::format("{}:", heading);
  for (const auto& item : items) table += fmt::format("\n  {:<12}{}", item.name, item.summary);
  return table;
}

/// For a program that has several commands.
std::string program_help(const std::string& program_name, const std::string& summary,
                         const std::vector<Command>& commands, const std::string& details);
std::string command_help(const std::string& program_name, const Command& command);

}  // namespace chromesh
