#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "chromesh/node/daemon/daemon.hpp"

namespace chromesh::daemon {

/// The folder of --state-dir. A journal is locked for as long as its storage lives, and is
/// readable by its owner alone. Every failure throws wire::JournalError.
class StateFolder {
 public:
  /// Makes the folder if it is missing, and checks that it can be written.
  explicit StateFolder(std::filesystem::path path);

  std::unique_ptr<wire::Storage> coordinator_journal() const;
  bool has_coordinator_journal() const;

  /// Copies the coordinator's journal to a name that holds its run's ID, and returns the path.
  std::string keep_coordinator_journal(std::uint64_t run) const;

  /// Creates the file if it is missing.
  std::unique_ptr<wire::Storage> daemon_journal(std::uint64_t run, wire::Seat seat) const;

  /// An existing journal of the run: that seat's, or else any that no live daemon holds.
  std::optional<KeptJournal> find_daemon_journal(std::uint64_t run,
                                                 std::optional<wire::Seat> seat) const;

  void remove_daemon_journals(std::uint64_t run) const;

 private:
  std::filesystem::path daemon_path(std::uint64_t run, wire::Seat seat) const;
  std::vector<wire::Seat> seats(std::uint64_t run) const;

  std::filesystem::path path_;
};

/// A file without a name, in that folder or, if it is empty, in $TMPDIR. Throws wire::JournalError.
std::unique_ptr<wire::Storage> temporary_file(const std::string& folder);

}  // namespace chromesh::daemon
