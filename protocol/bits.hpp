#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace chromesh {

/// The bits needed to write every number in 0..largest.
constexpr unsigned bits_for(std::uint64_t largest) {
  return static_cast<unsigned>(std::bit_width(largest));
}

/// A string of bits of exact length. Up to 192 bits need no allocation.
class Bits {
 public:
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

  /// Appends `value` in `width` bits, at most 64. Throws std::out_of_range if it does not fit.
  [[gnu::always_inline]] void append(std::uint64_t value, unsigned width) {
    if (width > 64 || bits_for(value) > width) throw_too_wide(value, width);
    if (width == 0) return;
    if (size_ + width > inline_bits) grow(size_ + width);
    std::uint64_t* word = data() + size_ / 64;
    const auto used = static_cast<unsigned>(size_ % 64);
    word[0] |= value << used;
    if (used + width > 64) word[1] = value >> (64 - used);
    size_ += width;
  }

  /// Appends `count` bits of another string, from `offset` on.
  void append(const Bits& other, std::size_t offset, std::size_t count);

  /// The number in the `width` bits at `offset`. Throws std::out_of_range past the end.
  std::uint64_t read(std::size_t offset, unsigned width) const {
    if (width > 64 || offset + width > size_) throw_past_end(offset, width);
    if (width == 0) return 0;
    const std::uint64_t* word = data() + offset / 64;
    const auto skipped = static_cast<unsigned>(offset % 64);
    std::uint64_t value = word[0] >> skipped;
    if (skipped + width > 64) value |= word[1] << (64 - skipped);
    return value & (~std::uint64_t{0} >> (64 - width));
  }

  void clear() {
    inline_ = {};
    spilled_.reset();
    size_ = 0;
  }

  /// The bits in whole words, first bit lowest, padded with zeros.
  std::span<const std::uint64_t> words() const { return {data(), (size_ + 63) / 64}; }

  /// The bits in whole bytes, first bit lowest, padded with zeros.
  std::vector<std::uint8_t> to_bytes() const;

  /// The first `size` bits of `bytes`. Throws std::out_of_range if there are fewer.
  static Bits from_bytes(std::span<const std::uint8_t> bytes, std::size_t size);

  friend bool operator==(const Bits& a, const Bits& b);

  Bits() = default;
  ~Bits() = default;

  Bits(const Bits& other) : inline_(other.inline_), size_(other.size_) {
    if (other.spilled_) spilled_ = std::make_unique<Words>(*other.spilled_);
  }
  Bits& operator=(const Bits& other) {
    *this = Bits(other);
    return *this;
  }

  /// Moving leaves the source empty.
  Bits(Bits&& other) noexcept
      : inline_(std::exchange(other.inline_, {})),
        spilled_(std::move(other.spilled_)),
        size_(std::exchange(other.size_, 0)) {}
  Bits& operator=(Bits&& other) noexcept {
    if (this == &other) return *this;
    inline_ = std::exchange(other.inline_, {});
    spilled_ = std::move(other.spilled_);
    size_ = std::exchange(other.size_, 0);
    return *this;
  }

 private:
  using Words = std::vector<std::uint64_t>;
  static constexpr std::size_t inline_bits = 192;

  std::uint64_t* data() { return spilled_ ? spilled_->data() : inline_.data(); }
  const std::uint64_t* data() const { return spilled_ ? spilled_->data() : inline_.data(); }
  void grow(std::size_t size);
  [[noreturn]] static void throw_too_wide(std::uint64_t value, unsigned width);
  [[noreturn]] void throw_past_end(std::size_t offset, unsigned width) const;

  std::array<std::uint64_t, inline_bits / 64> inline_{};
  std::unique_ptr<Words> spilled_;
  std::size_t size_ = 0;
};

}  // namespace chromesh
