#pragma once

#include <map>
#include <set>
#include <vector>

#include "chromesh/coordinator/control/placement.hpp"
#include "chromesh/coordinator/core/observer.hpp"

namespace chromesh::coordinator {

/// Fetches the daemons' logs after a run, and shows them to the observer in order. It holds one
/// round and at most two pieces of each log. Bad pieces throw wire::ProtocolError.
class LogMerger {
 public:
  LogMerger(const Placement& placement, Observer& observer);

  /// The seat's log has that size.
  void begin(wire::Seat seat, std::uint64_t bytes);
  void add(wire::Seat seat, const wire::LogPiece& piece);
  /// Nothing more will come from the seat.
  void end(wire::Seat seat);

  /// What to ask for now. Until all logs have ended, one has always been asked for or not begun.
  std::vector<std::pair<wire::Seat, wire::Fetch>> take_fetches();

 private:
  struct Log {
    std::uint64_t size = 0;
    std::uint64_t fetched = 0;
    /// The start of an entry.
    wire::Bytes rest;
    /// All of the rounds before this one have come; `never` at the end. And the same a piece ago.
    Round reached;
    Round reached_before;
  };

  void take(wire::Seat seat, wire::LogEntry entry);
  void move_on(Log& log, Round reached);

  const Placement& placement_;
  Observer& observer_;
  std::vector<Log> logs_;
  /// Those of all logs.
  std::multiset<Round> reached_;
  /// The seats that have more, and are not being asked for it.
  std::set<wire::Seat> idle_;
  std::map<Round, wire::LogEntry> waiting_;
};

}  // namespace chromesh::coordinator
