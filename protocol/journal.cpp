#include "chromesh/protocol/journal.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "chromesh/protocol/version.hpp"

namespace chromesh::wire {
namespace {

constexpr std::string_view magic = "chromesh";
constexpr std::size_t header_bytes = magic.size() + sizeof journal_version;
constexpr std::size_t prefix_bytes = sizeof(std::uint32_t) + sizeof(std::uint64_t);

}  // namespace

Journal::Journal(std::unique_ptr<Storage> storage)
    : storage_(std::move(storage)), size_(storage_->size()) {
  Bytes header(std::min<std::uint64_t>(size_, header_bytes));
  storage_->read(0, header);
  const std::size_t compared = std::min(header.size(), magic.size());
  if (!std::ranges::equal(ByteView(header).first(compared), bytes_of(magic).first(compared))) {
    throw JournalError(name() + ": not a chromesh journal");
  }
  if (header.size() < header_bytes) return;
  const auto version = number_at<std::uint32_t>(header, magic.size());
  if (version != journal_version) {
    throw JournalError(fmt::format("{}: a journal of version {}, but this release reads version {}",
                                   name(), version, journal_version));
  }
}

std::optional<Record> Journal::next() {
  const std::uint64_t start = std::max<std::uint64_t>(end_, header_bytes);
  if (start + prefix_bytes > size_) return {};
  std::array<std::uint8_t, prefix_bytes> prefix{};
  storage_->read(start, prefix);
  const auto length = number_at<std::uint32_t>(prefix, 0);
  if (length > size_ - start - prefix_bytes) return {};
  Bytes body(length);
  storage_->read(start + prefix_bytes, body);
  if (checksum(body, start) != number_at<std::uint64_t>(prefix, sizeof length)) return {};

  end_ = start + prefix_bytes + length;
  try {
    return decode_record(body);
  } catch (const ProtocolError& error) {
    throw JournalError(fmt::format("{}: at byte {}: {}", name(), start, error.what()));
  }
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
