#pragma once

#include <functional>
#include <memory>

#include "chromesh/protocol/journal.hpp"

namespace chromesh::daemon {

/// A daemon's log, which waits for the end of the run. All but its newest part lies in a temporary
/// file, or in memory if that cannot be had or is full.
class Spool {
 public:
  /// Called when the file is first needed. Throws wire::JournalError.
  using CreateFile = std::function<std::unique_ptr<wire::Storage>()>;
  static constexpr std::size_t buffer_bytes = std::size_t{1} << 15;

  explicit Spool(CreateFile create) : create_(std::move(create)) {}

  void add(const wire::LogEntry& entry);
  std::uint64_t size() const { return written_ + newest_.size(); }
  /// The piece may be shorter than asked for. Throws wire::ProtocolError past the end.
  wire::LogPiece read(const wire::Fetch& fetch) const;

 private:
  CreateFile create_;
  std::unique_ptr<wire::Storage> file_;
  bool file_failed_ = false;
  std::uint64_t written_ = 0;
  wire::Bytes newest_;
};

}  // namespace chromesh::daemon
