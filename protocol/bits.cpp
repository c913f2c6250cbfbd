#include "chromesh/protocol/bits.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace chromesh {

void Bits::append(const Bits& other, std::size_t offset, std::size_t count) {
  for (std::size_t done = 0; done < count; done += 64) {
    const auto width = static_cast<unsigned>(std::min<std::size_t>(64, count - done));
    append(other.read(offset + done, width), width);
  }
}

std::vector<std::uint8_t> Bits::to_bytes() const {
  std::vector<std::uint8_t> bytes((size_ + 7) / 8);
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    bytes[i] = static_cast<std::uint8_t>(data()[i / 8] >> (i % 8 * 8));
  }
  return bytes;
}

Bits Bits::from_bytes(std::span<const std::uint8_t> bytes, std::size_t size) {
  if (size > bytes.size() * 8) {
    throw std::out_of_range(std::to_string(bytes.size()) + " bytes cannot hold " +
                            std::to_string(size) + " bits");
  }
  Bits bits;
  for (std::size_t done = 0; done < size; done += 8) {
    const auto width = static_cast<unsigned>(std::min<std::size_t>(8, size - done));
    bits.append(bytes[done / 8] & ((1U << width) - 1), width);
  }
  return bits;
}

bool operator==(const Bits& a, const Bits& b) {
  return a.size_ == b.size_ && std::ranges::equal(a.words(), b.words());
}

void Bits::grow(std::size_t size) {
  if (!spilled_) spilled_ = std::make_unique<Words>(inline_.begin(), inline_.end());
  spilled_->resize((size + 63) / 64);
}

void Bits::throw_too_wide(std::uint64_t value, unsigned width) {
  throw std::out_of_range("cannot write " + std::to_string(value) + " in a field of " +
                          std::to_string(width) + " bits");
}

void Bits::throw_past_end(std::size_t offset, unsigned width) const {
  throw std::out_of_range("cannot read " + std::to_string(width) + " bits at offset " +
                          std::to_string(offset) + " of " + std::to_string(size_));
}

}  // namespace chromesh
