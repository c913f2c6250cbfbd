#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "chromesh/node/daemon/worker.hpp"
#include "chromesh/protocol/delay_line.hpp"

namespace chromesh::daemon {

struct KeptJournal {
  wire::Seat seat = 0;
  std::unique_ptr<wire::Storage> storage;
};

/// All that a daemon needs from outside: sockets, disk and process, or a test's stand-ins.
class Environment : public Transport {
 public:
  virtual void reply(const wire::Reply& reply) = 0;

  /// Closes any earlier sockets and opens one for each hosted vertex.
  virtual std::vector<wire::Endpoint> open_sockets(const wire::Assignment& assignment) = 0;

  /// The journal that an earlier daemon of the run left, for that seat or else for any.
  virtual std::optional<KeptJournal> find_journal(std::uint64_t run,
                                                  std::optional<wire::Seat> seat) = 0;
  /// Null if this daemon keeps no journal.
  virtual std::unique_ptr<wire::Storage> create_journal(std::uint64_t run, wire::Seat seat) = 0;

  /// A file that goes when it is closed. Throws wire::JournalError.
  virtual std::unique_ptr<wire::Storage> create_temporary_file() = 0;

  virtual void crash() = 0;
  virtual void pause(Micros duration) = 0;
  virtual void log(const std::string& line) = 0;
};

/// Why a daemon stops.
struct Ending {
  /// The values are the exit statuses of chromesh-node.
  enum class Kind : int { finished = 0, refused = 2, unfinished = 3 };

  Kind kind = Kind::finished;
  std::string reason;
  /// Whether the reason would go unseen if the daemon did not print it.
  bool untold = false;
};

/// A daemon's side of the control protocol. It outlives connections, and does no I/O of its own.
class Daemon {
 public:
  Daemon(Environment& environment, const std::vector<AlgorithmEntry>& algorithms,
         std::optional<wire::Seat> seat)
      : environment_(environment), algorithms_(algorithms), wanted_seat_(seat) {}

  void obey(const wire::Order& order, Micros now);
  void disconnected();
  void receive(Local vertex, wire::ByteView bytes, Micros now);

  /// Call after every batch of orders and datagrams, and at next_due().
  void advance(Micros now);
  Micros next_due() const;
  bool can_defer_datagrams() const {
    return worker_ && seated_ && !ending_ && replies_.empty() && worker_->can_defer_datagrams();
  }

  const std::optional<Ending>& ending() const { return ending_; }

 private:
  void handle(const wire::Greeting& greeting, Micros now);
  void handle(const wire::Assignment& assignment, Micros now);
  void handle(const wire::Addresses& addresses, Micros now);
  void handle(const wire::Open& open, Micros now);
  void handle(const wire::Awaited& awaited, Micros now);
  void handle(const wire::ListRequest& request, Micros now);
  void handle(const wire::Fetch& fetch, Micros now);
  void handle(const wire::Fault& fault, Micros now);
  void handle(const wire::Gather& gather, Micros now);
  void handle(const wire::Farewell& farewell, Micros now);
  void handle(const wire::Status& status, Micros now);
  void handle(const wire::Inquiry& inquiry, Micros now);
  void handle(const wire::LostLinks& lost, Micros now);

  /// Replies after all earlier replies, and not before `due`.
  void reply_in_turn(const wire::Reply& reply, Micros due = {});

  void look_for_journal();
  std::optional<wire::Journal> open_journal(std::unique_ptr<wire::Storage> storage) const;
  void start_worker(const wire::Assignment& assignment);
  Worker& worker();
  /// Call while handling an exception.
  void give_up();

  Environment& environment_;
  const std::vector<AlgorithmEntry>& algorithms_;
  std::optional<wire::Seat> wanted_seat_;
  std::uint64_t run_ = 0;
  std::optional<wire::Seat> seat_;
  bool seated_ = false;
  /// Whether a round was opened on this connection. One from an earlier connection may end at any
  /// time, and its report must wait until the order is repeated.
  bool asked_ = false;
  /// Found at the greeting, read past its first record, and waiting for the assignment.
  std::optional<wire::Journal> journal_;
  /// What was wrong with it instead. The coordinator listens only to a daemon that has a seat.
  std::optional<std::string> damage_;
  std::unique_ptr<Worker> worker_;
  std::optional<Ending> ending_;

  /// A report that waits for a slow vertex, and what has come after it.
  wire::DelayLine<wire::Reply> replies_;
};

}  // namespace chromesh::daemon
