// Runs one vertex alone in a fresh process, on what it knew at the start and what it was sent.
#pragma once

#include <string>
#include <vector>

#include "chromesh/coordinator/core/job.hpp"
#include "chromesh/coordinator/tools/audit/replay_parcels.hpp"
#include "chromesh/support/process.hpp"

namespace chromesh::coordinator {

/// The first argument with which the program starts itself to replay vertices.
inline constexpr std::string_view replay_argument = "--replay-vertex";

/// A process that is started anew from the executable and runs no part of an algorithm itself. For
/// each replay it forks a child, which so finds no mark of any other vertex. An external
/// program needs no such process, as it is started anew for each replay.
class Replayer {
 public:
  Replayer(const std::string& executable, const Job& job);
  Replayer(const Replayer&) = delete;
  Replayer& operator=(const Replayer&) = delete;
  ~Replayer();

  Replay replay(const ReplayTask& task);

 private:
  /// Null unless it is an external program.
  const AlgorithmEntry* external_ = nullptr;
  Descriptor socket_;
  /// A file in memory, to which each child writes.
  Descriptor answers_;
  pid_t server_ = 0;
};

/// That process's side. It does not return.
[[noreturn]] void replay_main(int argc, char** argv, const std::vector<AlgorithmEntry>& algorithms);

}  // namespace chromesh::coordinator
