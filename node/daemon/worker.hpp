#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "chromesh/node/daemon/reliable_links.hpp"
#include "chromesh/node/program/stepper.hpp"
#include "chromesh/protocol/journal.hpp"
#include "chromesh/protocol/message_log.hpp"

namespace chromesh::daemon {

/// A program threw while it was being started.
class StartFailed : public std::runtime_error {
 public:
  StartFailed(VertexId vertex, const std::string& text)
      : std::runtime_error(text), vertex(vertex) {}

  VertexId vertex;
};

/// The vertices of one daemon: steps each when its messages are in, and writes the round's report.
/// It does no I/O of its own and reads no clock.
///
/// Inputs are journaled before a program sees them. Programs are pure, so replaying the journal
/// restores their states, the messages that neighbors may still ask for, and the last report.
class Worker {
 public:
  Worker(const wire::Assignment& assignment, const AlgorithmEntry& entry, Transport& transport);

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
  void open(wire::Open open, Micros now);

  void receive(Local vertex, wire::ByteView bytes, Micros now);

  /// Does all that is due. Returns the report, once for each open(), when the round's work is done.
  std::optional<wire::Report> advance(Micros now);
  Micros next_due() const { return std::min(links_.next_due(), deadline_); }

  /// Whether datagrams can lie unread until the next order: there is one vertex, its socket has
  /// room for a round's messages, and nobody is likely to wait for an answer from it.
  bool can_defer_datagrams() const;

  wire::Outputs outputs();

  /// All that was sent, if the assignment asks for it. Replaying the journal restores it too.
  const MessageLog& recorded() const { return recorded_; }

 private:
  struct Vertex {
    std::unique_ptr<VertexProgram> program;
    wire::Turn stepped_in = 0;
    /// Its part of the open turn's expected messages, and how many of them have not come.
    std::span<const wire::LinkEnd> expected;
    std::uint32_t missing = 0;
  };

  void begin(wire::Turn turn);
  void open_probe(Micros now);
  void give_up_waiting();
  void collect_inputs();
  void take_steps(const wire::InputsRecord& inputs, Micros now);
  void step(Local vertex, Round round, Micros now);

  std::uint32_t cap_bits_;
  Micros patience_;
  bool records_messages_;
  MessageLog recorded_;
  Incidents incidents_;
  ReliableLinks links_;
  std::unique_ptr<Algorithm> algorithm_;
  std::vector<Vertex> vertices_;
  Stepper stepper_;
  std::optional<wire::Journal> journal_;
  std::uint64_t steps_ = 0;

  wire::Open open_;
  wire::Report report_;
  bool report_owed_ = false;
  /// The vertices that still wait for a message, and those that no longer do but have not stepped.
  std::size_t waiting_ = 0;
  std::vector<Local> ready_;
  Micros deadline_ = wire::forever;
  wire::InputsRecord inputs_;
};

}  // namespace chromesh::daemon
