#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "chromesh/protocol/bits.hpp"

namespace chromesh {

/// A stable sort by keys below `bound`. Sorting a round's messages by receiver is the simulator's
/// main cost, and this takes two sequential passes for up to four million vertices.
template <class Item, class KeyOf>
void radix_sort(std::vector<Item>& items, std::vector<Item>& scratch, std::uint32_t bound,
                KeyOf key_of) {
  constexpr std::size_t few_items = 48;
  if (items.size() <= few_items) {
    for (auto next = items.begin(); next != items.end(); ++next) {
      std::rotate(std::ranges::upper_bound(items.begin(), next, key_of(*next), {}, key_of), next,
                  next + 1);
    }
    return;
  }
  if (std::ranges::is_sorted(items, {}, key_of)) return;

  constexpr unsigned max_digit_bits = 11;
  const unsigned key_bits = bits_for(bound);
  const unsigned passes = (key_bits + max_digit_bits - 1) / max_digit_bits;
  const unsigned digit_bits = (key_bits + passes - 1) / passes;
  const std::uint32_t digits = 1U << digit_bits;
  scratch.resize(items.size());
  for (unsigned shift = 0; shift < key_bits; shift += digit_bits) {
    const auto digit = [&](const Item& item) { return key_of(item) >> shift & (digits - 1); };
    std::array<std::uint32_t, (1U << max_digit_bits) + 1> starts;
    std::fill_n(starts.begin(), digits + 1, 0);
    for (const Item& item : items) ++starts[digit(item) + 1];
    for (std::uint32_t value = 1; value < digits; ++value) starts[value] += starts[value - 1];
    for (const Item& item : items) scratch[starts[digit(item)]++] = item;
    items.swap(scratch);
  }
}

}  // namespace chromesh
