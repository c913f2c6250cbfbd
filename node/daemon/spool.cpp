#include "chromesh/node/daemon/spool.hpp"

namespace chromesh::daemon {

void Spool::add(const wire::LogEntry& entry) {
  const wire::Bytes encoded = wire::encode_log_entry(entry);
  wire::append_number(newest_, static_cast<std::uint32_t>(encoded.size()));
  wire::append(newest_, encoded);
  if (newest_.size() < buffer_bytes || file_failed_) return;
  try {
    if (!file_) file_ = create_();
    file_->append(newest_);
    written_ += newest_.size();
    newest_.clear();
  } catch (const wire::JournalError&) {
    file_failed_ = true;
  }
}

wire::LogPiece Spool::read(const wire::Fetch& fetch) const {
  if (fetch.offset >= size()) throw wire::ProtocolError("a piece beyond the end of the log");
  const bool in_file = fetch.offset < written_;
  const std::uint64_t left = (in_file ? written_ : size()) - fetch.offset;
  wire::LogPiece piece{fetch.offset, wire::Bytes(std::min<std::uint64_t>(left, fetch.most_bytes))};
  if (in_file) {
    file_->read(fetch.offset, piece.bytes);
  } else {
    std::ranges::copy(wire::ByteView(newest_).subspan(fetch.offset - written_, piece.bytes.size()),
                      piece.bytes.begin());
  }
  return piece;
}

}  // namespace chromesh::daemon
