// What goes to the process that replays a vertex, and what comes back. The two processes are one
// binary, so they exchange plain words.
#pragma once

#include <string>
#include <vector>

#include "chromesh/node/program/program.hpp"
#include "chromesh/protocol/message_log.hpp"
#include "chromesh/protocol/trace.hpp"

namespace chromesh::coordinator {

/// What one vertex is told of a change.
struct ChangeNotice {
  std::uint64_t round = 0;
  wire::TraceChange::Kind kind{};
  Port link{};
  /// Of a restart.
  std::uint32_t vertices = 0;
  std::uint32_t max_degree = 0;
};

struct ReplayTask {
  /// Its options are not packed, as the process has them from its command line.
  Parameters parameters;
  wire::TracedStart start;
  /// In order.
  std::vector<ChangeNotice> notices;
  /// Each message with the round in which it was sent, and this vertex's own port.
  MessageLog received;
  /// No later round is stepped.
  Round last;
  bool wants_output = true;
};

struct Replay {
  /// Why it did not get to the end, in words that continue the vertex's name; empty if it did.
  std::string trouble;
  /// Under vertex 0, since a program's process does not learn the runtime's number for it.
  MessageLog sent = {};
  wire::TracedOutput output = {};
  /// Whether the process was really shut off from the rest of the system.
  bool sandboxed = false;
};

using Parcel = std::vector<std::uint64_t>;

Parcel pack_task(const ReplayTask& task);
ReplayTask unpack_task(const Parcel& parcel);

/// Only of one that had no trouble.
Parcel pack_replay(const Replay& replay);
Replay unpack_replay(wire::ByteView bytes);

}  // namespace chromesh::coordinator
