#pragma once

#include <string>
#include <vector>

#include "chromesh/node/program/program.hpp"
#include "chromesh/support/options.hpp"

namespace chromesh::cli {

/// What sets one build of the command apart from another.
struct Program {
  /// The default first.
  std::vector<AlgorithmEntry> algorithms;
  /// Starts a daemon that has the same algorithms.
  std::vector<std::string> daemon_command;

  const AlgorithmEntry* find(std::string_view name) const {
    const auto found = std::ranges::find(algorithms, name, &AlgorithmEntry::name);
    return found == algorithms.end() ? nullptr : &*found;
  }
};

// Commands refer to the program, which must outlive them.
Command run_command(const Program& program);
Command coordinate_command(const Program& program);
Command deploy_command(const Program& program);
Command audit_command(const Program& program);
Command trace_command();
Command sweep_command(const Program& program);

/// Every command, in the order of the help.
std::vector<Command> command_table(const Program& program);

}  // namespace chromesh::cli
