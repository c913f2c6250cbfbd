#pragma once

#include <algorithm>

#include "chromesh/protocol/journal.hpp"

namespace chromesh::testing {

/// A journal's storage in bytes that outlive it, as a file outlives a process.
class MemoryStorage : public wire::Storage {
 public:
  explicit MemoryStorage(wire::Bytes& bytes) : bytes_(bytes) {}

  std::string name() const override { return "memory"; }
  std::uint64_t size() const override { return bytes_.size(); }
  void read(std::uint64_t offset, std::span<std::uint8_t> bytes) const override {
    std::ranges::copy(wire::ByteView(bytes_).subspan(offset, bytes.size()), bytes.begin());
  }
  void truncate(std::uint64_t size) override { bytes_.resize(size); }
  void append(wire::ByteView bytes) override { wire::append(bytes_, bytes); }

 private:
  wire::Bytes& bytes_;
};

}  // namespace chromesh::testing
