#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "chromesh/coordinator/core/observer.hpp"
#include "chromesh/protocol/journal.hpp"

namespace chromesh::coordinator {

/// Continues a message that names a damaged journal.
inline constexpr std::string_view damage_advice =
    "; restore the journal from a copy, or start again with an empty --state-dir";

/// The algorithm of the run that a coordinator's journal holds, if it holds one.
std::optional<std::string> journaled_algorithm(std::unique_ptr<wire::Storage> storage);

/// A run's identity, and the reports of its closed rounds. A round is written before the next
/// opens, so no daemon is ever more than one round ahead of the journal.
class RunJournal {
 public:
  /// Copies the journal of the given run, and returns the copy's name.
  using Keeper = std::function<std::string(std::uint64_t run)>;

  struct Options {
    std::uint32_t daemons = 0;
    /// Whether a new run should partition the graph.
    bool partition = false;
    bool resume = false;
    Keeper keep = {};
  };

  /// With no storage, nothing is kept. Throws InputError rather than overwrite an unfinished run,
  /// or resume one that has another graph or other options. A run that this build cannot replay
  /// goes to `keep`, and starts again. Throws wire::JournalError too.
  RunJournal(const Job& job, const Options& options, std::unique_ptr<wire::Storage> storage,
             Observer& observer);

  const wire::RunRecord& run() const { return run_; }
  bool resumed() const { return resumed_; }
  std::string name() const { return journal_ ? journal_->name() : ""; }

  /// The run whose journal this one has replaced.
  std::optional<std::uint64_t> replaced_run() const { return replaced_run_; }

  /// The records to replay, in order. Call until there is none before any append().
  std::optional<wire::Record> next() { return resumed_ ? journal_->next() : std::nullopt; }

  /// Throws wire::JournalError.
  void append(const wire::Record& record);

  /// Lets a new run replace this one. Returns the cause if that cannot be written.
  std::optional<std::string> mark_finished();

 private:
  void check_settings(const wire::RunRecord& earlier) const;
  /// False if the run must start again.
  bool take_over(const Job& job, const wire::RunRecord& earlier, Observer& observer,
                 const Keeper& keep);
  bool ends_unfinished();

  wire::RunRecord run_;
  std::optional<wire::Journal> journal_;
  bool resumed_ = false;
  std::optional<std::uint64_t> replaced_run_;
};

}  // namespace chromesh::coordinator
