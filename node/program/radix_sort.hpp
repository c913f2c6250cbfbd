#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "chromesh/protocol/bits.hpp"

namespace chromesh {

namespace radix {

inline constexpr unsigned max_digit_bits = 11;

/// Copies the items in stable order of one digit, and then calls `done` with the place and the size
/// of each digit's share.
template <class Item>
void distribute(std::span<const Item> from, std::span<Item> to, unsigned shift, unsigned bits,
                auto key_of, auto done) {
  const std::uint32_t digits = 1U << bits;
  const auto digit = [&](const Item& item) { return key_of(item) >> shift & (digits - 1); };
  std::array<std::uint32_t, (1U << max_digit_bits) + 1> starts;
  std::fill_n(starts.begin(), digits + 1, 0);
  for (const Item& item : from) ++starts[digit(item) + 1];
  for (std::uint32_t value = 1; value < digits; ++value) starts[value] += starts[value - 1];
  for (const Item& item : from) to[starts[digit(item)]++] = item;
  for (std::uint32_t value = 0, start = 0; value < digits; start = starts[value++])
    done(start, starts[value] - start);
}

inline unsigned passes_for(unsigned bits) { return (bits + max_digit_bits - 1) / max_digit_bits; }

/// Sorts by the keys' lowest bits. An odd number of passes leaves the result in `other`.
template <class Item>
void sort_by_low_bits(std::span<Item> items, std::span<Item> other, unsigned bits, auto key_of) {
  const unsigned passes = passes_for(bits);
  const unsigned digit_bits = (bits + passes - 1) / passes;
  for (unsigned pass = 0; pass < passes; ++pass) {
    distribute<Item>(items, other, pass * digit_bits, digit_bits, key_of, [](auto, auto) {});
    std::swap(items, other);
  }
}

}  // namespace radix

/// A stable sort by keys below `bound`. Sorting a round's messages by receiver is the simulator's
/// main cost.
template <class Item, class KeyOf>
void radix_sort(std::vector<Item>& items, std::vector<Item>& scratch, std::uint32_t bound,
                KeyOf key_of) {
  constexpr std::size_t few_items = 48;
  constexpr std::size_t many_items = 100'000;
  if (items.size() <= few_items) {
    for (auto next = items.begin(); next != items.end(); ++next) {
      std::rotate(std::ranges::upper_bound(items.begin(), next, key_of(*next), {}, key_of), next,
                  next + 1);
    }
    return;
  }
  if (std::ranges::is_sorted(items, {}, key_of)) return;

  scratch.resize(items.size());
  const unsigned key_bits = bits_for(bound);
  if (radix::passes_for(key_bits) <= 2 || items.size() < many_items) {
    radix::sort_by_low_bits<Item>(items, scratch, key_bits, key_of);
    if (radix::passes_for(key_bits) % 2 == 1) items.swap(scratch);
    return;
  }
  // Only the pass for the highest digit goes through memory; its shares then fit in the cache.
  constexpr unsigned high_bits = 8;
  const unsigned low_bits = key_bits - high_bits;
  radix::distribute<Item>(
      items, scratch, low_bits, high_bits, key_of, [&](std::size_t start, std::size_t size) {
        radix::sort_by_low_bits(std::span(scratch).subspan(start, size),
                                std::span(items).subspan(start, size), low_bits, key_of);
      });
  if (radix::passes_for(low_bits) % 2 == 0) items.swap(scratch);
}

}  // namespace chromesh
