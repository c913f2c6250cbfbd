#pragma once

#include <cstdint>
#include <span>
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
  /// `initial` has a color or `no_color` for each port, or is empty.
  EdgeColors(std::uint32_t degree, std::uint32_t palette, std::span<const Color> initial);

  std::uint32_t degree() const { return static_cast<std::uint32_t>(by_port_.size()); }
  std::uint32_t palette() const { return palette_; }
  std::uint32_t uncolored() const { return uncolored_; }
  std::vector<Color> by_port() const { return {by_port_.begin(), by_port_.end()}; }
  Color at(Port port) const { return by_port_[raw(port)]; }

  /// The edge that has this color, or `no_port`.
  Port port_of(Color color) const;
  bool is_available(Color color) const {
    return raw(color) < 64 ? (low_colors_ >> raw(color) & 1) == 0 : port_of(color) == no_port;
  }

  /// The lowest `count` colors of A(v), or all if there are fewer.
  ColorList available(std::size_t count) const;

  /// Whether no color would be on two edges after the changes, which name distinct ports.
  bool stays_proper(std::span<const Recolor> changes) const;

  /// Makes all changes at once.
  void apply(std::span<const Recolor> changes);

 private:
  void build_index();

  std::uint32_t palette_;
  std::uint32_t uncolored_ = 0;
  std::uint64_t low_colors_ = 0;  // a bit for each color below 64 that is in use
  ShortVector<Color> by_port_;
  std::vector<Port> by_color_;  // ports in order of color; empty where a scan is faster
};

}  // namespace chromesh::coloring
