// Runs one vertex alone in a fresh process, on what it knew at the start and what it was sent.
#pragma once

#include <string>
#include <vector>

#include "chromesh/coordinator/core/job.hpp"
#include "chromesh/protocol/message_log.hpp"

namespace chromesh::coordinator {

/// The first argument with which the program starts itself to replay a vertex.
inline constexpr std::string_view replay_argument = "--replay-vertex";

struct Replay {
  /// Why it did not get to the end, in words that continue the vertex's name; empty if it did.
  std::string trouble;
  MessageLog sent = {};
  std::vector<Color> output = {};
  /// Whether the process was really shut off from the rest of the system.
  bool sandboxed = false;
};

/// `received` gives each message the round in which it was sent. No round after `last` is stepped.
Replay replay_alone(const std::string& executable, const Job& job, VertexId vertex,
                    const MessageLog& received, Round last);

/// The fresh process's side. It does not return.
[[noreturn]] void replay_main(int argc, char** argv, const std::vector<AlgorithmEntry>& algorithms);

}  // namespace chromesh::coordinator
