#pragma once

#include <string>
#include <vector>

#include "chromesh/node/program/program.hpp"

namespace chromesh::coordinator {

/// What sets one build of the command apart from another.
struct Executable {
  /// The default first.
  std::vector<AlgorithmEntry> algorithms;
  /// Starts a daemon that has the same algorithms.
  std::vector<std::string> daemon_command;

  const AlgorithmEntry* find(std::string_view name) const {
    const auto found = std::ranges::find(algorithms, name, &AlgorithmEntry::name);
    return found == algorithms.end() ? nullptr : &*found;
  }
};

}  // namespace chromesh::coordinator
