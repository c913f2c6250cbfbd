#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "chromesh/node/daemon/reliable_links.hpp"
#include "chromesh/node/daemon/spool.hpp"
#include "chromesh/node/program/changing_vertex.hpp"
#include "chromesh/node/program/stepper.hpp"
#include "chromesh/node/program/wake_queue.hpp"
#include "chromesh/protocol/journal.hpp"

namespace chromesh::daemon {

/// A program threw while it was being started.
class StartFailed : public std::runtime_error {
 public:
  StartFailed(VertexId vertex, const std::string& text)
      : std::runtime_error(text), vertex(vertex) {}

  VertexId vertex;
};

/// The vertices of one daemon: knows which of them wait for which round, steps them when the
/// round's messages are in, and writes its report. It does no I/O of its own.
///
/// Inputs are journaled before a program sees them. Programs are pure, so replaying the journal
/// restores their states, the messages that neighbors may still ask for, the last report and the
/// log.
class Worker {
 public:
  Worker(const wire::Assignment& assignment, const AlgorithmEntry& entry, Transport& transport,
         Spool::CreateFile create_spool);

  /// Replays the journal's remaining records, and journals to it from now on.
  void recover(wire::Journal journal);

  /// Throws wire::DamagedJournal if either side remembers less than the other knows it did.
  void check_progress(const wire::Assignment& assignment) const;

  void clear_journal() {
    if (journal_) journal_->clear();
  }

  std::uint64_t steps() const { return steps_; }
  ReliableLinks& links() { return links_; }

  /// May repeat the last turn, after either side has lost the other.
  void open(const wire::Open& open, Micros now);

  void await(const wire::Awaited& awaited, Micros now);
  /// Does all that is due. Returns the report, once for each open(), when the round's work is done;
  /// or else the peers whose lists it needs, or what it has long been waiting for. A report must be
  /// held back for lag(). The reply lasts until the next call.
  const wire::Reply* advance(Micros now);
  wire::Listing list(const wire::ListRequest& request) const;
  wire::Waiting waiting(std::size_t most_links, Micros since = wire::forever) const;
  Micros next_due() const {
    return !announced_.empty() ? Micros{}
                               : std::min({links_.next_due(), deadline_, complaint_due_});
  }
  /// What the slowest vertex of the last round adds to it. Slow vertices are slow side by side.
  Micros lag() const { return lag_; }

  /// Whether datagrams can lie unread until the next order: there is one vertex, its socket has
  /// room for a round's messages, and nobody is likely to wait for an answer from it.
  bool can_defer_datagrams() const;

  wire::Outputs outputs();

  const Spool& log() const { return log_; }

 private:
  struct Vertex {
    std::unique_ptr<VertexProgram> program;
    wire::Turn stepped_in = 0;
    Micros lag{};
    VertexId told_id{};
  };

  void begin(wire::Turn turn);
  void list_due_vertices();
  void apply(const wire::Changes& changes, Round round);
  const wire::Reply* keep_waiting(Micros now);
  void step_round(Micros now);
  void announce(const wire::InputsRecord& inputs);
  void name_last();
  void take_steps(const wire::InputsRecord& inputs, Micros now);
  void step(Local vertex, Round round, Micros now);

  const Transport& clock_;
  std::uint32_t cap_bits_;
  Micros patience_;
  bool records_messages_;
  bool records_events_;
  Spool log_;
  wire::LogEntry entry_;
  Incidents incidents_;
  ReliableLinks links_;
  Ledger delivered_;
  std::unique_ptr<Algorithm> algorithm_;
  Restarts restarts_;
  Era era_;
  bool pipelined_;
  /// Steps that are journaled, and that a pipelined algorithm has been asked for.
  std::vector<wire::InputsRecord> announced_;
  wire::Turn changed_in_ = 0;
  std::vector<Vertex> vertices_;
  WakeQueue wakes_;
  Stepper stepper_;
  std::optional<wire::Journal> journal_;
  std::uint64_t steps_ = 0;

  wire::Open open_;
  wire::Reply report_as_reply_ = wire::Report{};
  wire::Report& report_ = std::get<wire::Report>(report_as_reply_);
  wire::Reply other_reply_;
  bool report_owed_ = false;
  Micros deadline_ = wire::forever;
  Micros complaint_due_ = wire::forever;
  std::optional<ReliableLinks::Index> last_link_;
  Micros lag_{};
  // Kept for their memory.
  std::vector<Local> due_;
  std::vector<ReliableLinks::Index> arrived_;
  wire::InputsRecord inputs_;
};

}  // namespace chromesh::daemon
