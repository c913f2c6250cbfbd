#pragma once

#include <cstdint>
#include <utility>

#include "chromesh/node/coloring/branching/records.hpp"
#include "chromesh/node/program/record.hpp"

namespace chromesh::coloring::branching {

/// Writes what FieldWriter does, but a word at a time.
class WordWriter {
 public:
  [[gnu::always_inline]] void operator()(FieldName /*name*/, auto value, unsigned width) {
    const auto number = static_cast<std::uint64_t>(value);
    // Bits refuses a number that is too wide.
    if (used_ + width >= 64 || number >> width != 0) return spill(number, width);
    word_ |= number << used_;
    used_ += width;
  }
  void list(FieldName name, const Colors& colors, unsigned length_width, unsigned width) {
    (*this)(name, colors.size(), length_width);
    for (const Color color : colors) (*this)(name, color, width);
  }

  Bits finish() {
    bits_.append(word_, used_);
    return std::move(bits_);
  }

 private:
  [[gnu::noinline]] void spill(std::uint64_t number, unsigned width) {
    bits_.append(std::exchange(word_, 0), std::exchange(used_, 0));
    bits_.append(number, width);
  }

  std::uint64_t word_ = 0;
  unsigned used_ = 0;
  Bits bits_;
};

}  // namespace chromesh::coloring::branching
