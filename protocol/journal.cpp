#include "chromesh/protocol/journal.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "chromesh/protocol/version.hpp"

namespace chromesh::wire {
namespace {

constexpr std::string_view magic = "chromesh";
constexpr std::size_t header_bytes = magic.size() + sizeof journal_version;
constexpr std::size_t prefix_bytes = sizeof(std::uint32_t) + sizeof(std::uint64_t);

// A Cap'n Proto message begins with a table: its segments less one, and the words of each.
constexpr std::uint64_t message_word_bytes = 8;
constexpr std::uint64_t table_entry_bytes = 4;
/// Segments double in size, so no message comes near this.
constexpr std::uint64_t max_segments = 512;

}  // namespace

Journal::Journal(std::unique_ptr<Storage> storage)
    : storage_(std::move(storage)), size_(storage_->size()) {
  Bytes header(std::min<std::uint64_t>(size_, header_bytes));
  storage_->read(0, header);
  const std::size_t compared = std::min(header.size(), magic.size());
  if (!std::ranges::equal(ByteView(header).first(compared), bytes_of(magic).first(compared))) {
    throw DamagedJournal(name() + ": not a chromesh journal, or damaged in its first bytes");
  }
  if (header.size() < header_bytes) return;
  const auto version = number_at<std::uint32_t>(header, magic.size());
  if (version == 0 || version > journal_version) {
    throw DamagedJournal(
        fmt::format("{}: damaged, or from a later release: a journal of version {}, where this "
                    "release reads up to {}",
                    name(), version, journal_version));
  }
}

std::optional<Record> Journal::next() {
  const std::uint64_t start = std::max<std::uint64_t>(end_, header_bytes);
  if (start + prefix_bytes > size_) return {};
  std::array<std::uint8_t, prefix_bytes> prefix{};
  storage_->read(start, prefix);
  const auto length = number_at<std::uint32_t>(prefix, 0);
  if (length > size_ - start - prefix_bytes) {
    if (is_torn(start, length)) return {};
    damaged(start, "has a wrong length");
  }
  // After a power loss, some file systems show zeros for what they had yet to write.
  if (length == 0 && end_ > 0 && is_blank_from(start)) return {};
  Bytes body(length);
  storage_->read(start + prefix_bytes, body);
  if (checksum(body, start) != number_at<std::uint64_t>(prefix, sizeof length)) {
    damaged(start, "fails its checksum");
  }
  try {
    Record record = decode_record(body);
    end_ = start + prefix_bytes + length;
    return record;
  } catch (const ProtocolError& error) {
    damaged(start, fmt::format("holds {}", error.what()));
  }
}

// For a record that runs past the end: whether what there is of its message has the same length.
bool Journal::is_torn(std::uint64_t start, std::uint32_t length) const {
  Bytes table(std::min(size_ - start - prefix_bytes, (max_segments + 1) * table_entry_bytes));
  if (table.size() < message_word_bytes) return true;
  storage_->read(start + prefix_bytes, table);
  const std::uint64_t segments = std::uint64_t{number_at<std::uint32_t>(table, 0)} + 1;
  if (segments > max_segments) return false;
  const std::uint64_t known = std::min(segments, table.size() / table_entry_bytes - 1);
  std::uint64_t words = segments / 2 + 1;
  for (std::uint64_t segment = 1; segment <= known; ++segment) {
    words += number_at<std::uint32_t>(table, segment * table_entry_bytes);
  }
  return known == segments ? words * message_word_bytes == length
                           : words * message_word_bytes <= length;
}

bool Journal::is_blank_from(std::uint64_t start) const {
  constexpr std::uint64_t piece_bytes = 1 << 16;
  for (Bytes piece; start < size_; start += piece.size()) {
    piece.resize(std::min(piece_bytes, size_ - start));
    storage_->read(start, piece);
    if (std::ranges::max(piece) != 0) return false;
  }
  return true;
}

void Journal::damaged(std::uint64_t start, std::string_view cause) const {
  throw DamagedJournal(
      fmt::format("{}: the journal is damaged: the record at byte {} {}", name(), start, cause));
}

void Journal::append(const Record& record) {
  const Bytes body = encode_record(record);
  if (body.size() > std::numeric_limits<std::uint32_t>::max()) {
    throw JournalError(name() + ": one round's record would pass 4 GiB");
  }
  Bytes bytes;
  bytes.reserve(header_bytes + prefix_bytes + body.size());
  if (end_ == 0) {
    wire::append(bytes, bytes_of(magic));
    append_number(bytes, journal_version);
  }
  const std::uint64_t start = end_ + bytes.size();
  append_number(bytes, static_cast<std::uint32_t>(body.size()));
  append_number(bytes, checksum(body, start));
  wire::append(bytes, body);

  if (size_ != end_) storage_->truncate(end_);
  // A write that fails may leave part of itself behind.
  size_ = end_ + bytes.size();
  storage_->append(bytes);
  end_ = size_;
}

}  // namespace chromesh::wire
