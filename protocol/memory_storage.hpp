#pragma once

#include <algorithm>

#include "chromesh/protocol/journal.hpp"

namespace chromesh::wire {

/// A journal's storage in bytes that outlive it, as a file outlives a process.
class MemoryStorage : public Storage {
 public:
  explicit MemoryStorage(Bytes& bytes) : bytes_(bytes) {}

  std::string name() const override { return "memory"; }
  std::uint64_t size() const override { return bytes_.size(); }
  void read(std::uint64_t offset, std::span<std::uint8_t> bytes) const override {
    std::ranges::copy(ByteView(bytes_).subspan(offset, bytes.size()), bytes.begin());
  }
  void truncate(std::uint64_t size) override { bytes_.resize(size); }
  void append(ByteView bytes) override { wire::append(bytes_, bytes); }

 private:
  Bytes& bytes_;
};

}  // namespace chromesh::wire
