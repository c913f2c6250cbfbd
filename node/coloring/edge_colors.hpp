#pragma once

#include <bit>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "chromesh/node/coloring/short_vector.hpp"

namespace chromesh::coloring {

struct Recolor {
  Port port{};
  Color color{};
};

/// The colors of one vertex's edges: its part of χ. Memory follows the degree, not the palette.
class EdgeColors {
 public:
  /// What at() gives for a port whose link has gone. It is outside every palette, and not
  /// uncolored.
  static constexpr Color no_link{raw(no_color) - 1};

  /// `initial` has a color or `no_color` for each port, or is empty.
  EdgeColors(std::uint32_t degree, std::uint32_t palette, std::span<const Color> initial);

  std::uint32_t degree() const { return static_cast<std::uint32_t>(by_port_.size()); }
  std::uint32_t palette() const { return palette_; }
  std::uint32_t uncolored() const { return uncolored_; }
  std::vector<Color> by_port() const;
  Color at(Port port) const { return by_port_[raw(port)]; }

  /// The edge that has this color, or `no_port`.
  Port port_of(Color color) const;
  bool is_available(Color color) const {
    return (used_word(raw(color) / 64) >> raw(color) % 64 & 1) == 0;
  }

  /// A bit for each available color from 64·`word` on, the lowest first.
  std::uint64_t available_word(std::uint32_t word) const {
    return ~used_word(word) & lowest_bits(palette_ - std::uint64_t{64} * word);
  }

  /// The first available color from `from` on and below `end`, or `no_color`.
  Color next_available(std::uint32_t from, std::uint32_t end) const {
    for (std::uint64_t at = from; at < end; at += 64 - at % 64) {
      const std::uint64_t word = ~used_word(static_cast<std::uint32_t>(at / 64)) >> at % 64;
      if (word == 0) continue;
      at += static_cast<unsigned>(std::countr_zero(word));
      return at < end ? static_cast<Color>(at) : no_color;
    }
    return no_color;
  }

  /// One of the available colors below `end`, or `no_color`. An even `share` of 2³² picks evenly.
  Color pick_available(std::uint32_t end, std::uint32_t share) const;

  /// The lowest `count` colors of A(v), or all if there are fewer.
  ColorList available(std::size_t count) const;

  /// Whether no color would be on two edges after the changes, which name distinct ports.
  bool stays_proper(std::span<const Recolor> changes) const;

  /// Gives an edge an available color, or `no_color`.
  void set(Port port, Color color) {
    const Color old = std::exchange(by_port_[raw(port)], color);
    if (old == no_color) {
      --uncolored_;
    } else {
      note(old, no_port);
    }
    if (color == no_color) {
      ++uncolored_;
    } else {
      note(color, port);
    }
  }

  /// Makes all changes at once.
  void apply(std::span<const Recolor> changes);

  /// A link comes without a color, on a port that has none or on the next new one; or it goes.
  void add_link(Port port);
  void remove_link(Port port);

 private:
  /// Finds colors where a scan of the ports would be slow.
  struct Index {
    std::vector<Port> ports;          ///< by color, for whole words of the lowest colors
    std::vector<std::uint64_t> used;  ///< a bit for each of those
    std::map<Color, Port> beyond;
  };

  static std::uint64_t lowest_bits(std::uint64_t count) {
    return count < 64 ? (std::uint64_t{1} << count) - 1 : ~std::uint64_t{0};
  }
  std::uint64_t used_word(std::uint32_t word) const {
    if (word == 0) return low_colors_;
    return index_ && word < index_->used.size() ? index_->used[word] : gather_word(word);
  }
  std::uint64_t gather_word(std::uint32_t word) const;

  /// Records that the color is now on `port`, or on no edge.
  void note(Color color, Port port) {
    if (raw(color) < 64) mark(low_colors_, color, port);
    if (index_) note_in_index(color, port);
  }
  void note_in_index(Color color, Port port);
  static void mark(std::uint64_t& word, Color color, Port port) {
    const std::uint64_t bit = std::uint64_t{1} << raw(color) % 64;
    word = port == no_port ? word & ~bit : word | bit;
  }

  std::uint32_t palette_;
  std::uint32_t uncolored_;
  std::uint64_t low_colors_ = 0;  // a bit for each color below 64 that is in use
  std::unique_ptr<Index> index_;
  ShortVector<Color> by_port_;
};

}  // namespace chromesh::coloring
