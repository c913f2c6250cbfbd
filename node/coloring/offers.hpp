#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "chromesh/protocol/ids.hpp"

namespace chromesh::coloring {

/// What a vertex knows of A(z) for each neighbor z: its lowest colors, up to `limit` of them.
///
/// `paper` sets the limit to Δ+1. Any limit from 2 up serves the fan lemmas, which need one color
/// of each leaf other than β, or the knowledge that β is its only one.
class Offers {
 public:
  Offers(std::uint32_t degree, std::uint32_t limit) : degree_(degree), limit_(limit) {}

  std::uint32_t limit() const { return limit_; }

  std::span<const Color> of(Port port) const {
    if (colors_.empty()) return {};
    const auto first = colors_.begin() + offset(port);
    return {first, std::find(first, first + limit_, no_color)};
  }

  void set(Port port, std::span<const Color> colors) {
    if (colors_.empty()) colors_.assign(std::size_t{degree_} * limit_, no_color);
    const auto first = colors_.begin() + offset(port);
    std::fill_n(first, limit_, no_color);
    std::copy_n(colors.begin(), std::min<std::size_t>(colors.size(), limit_), first);
  }

  void forget() { colors_ = std::vector<Color>(); }

 private:
  std::ptrdiff_t offset(Port port) const { return std::ptrdiff_t{raw(port)} * limit_; }

  std::vector<Color> colors_;  // empty until the first offer
  std::uint32_t degree_;
  std::uint32_t limit_;
};

}  // namespace chromesh::coloring
