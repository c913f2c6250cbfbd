#include "chromesh/node/coloring/edge_colors.hpp"

#include <algorithm>

namespace chromesh::coloring {
namespace {

constexpr std::uint32_t largest_scanned_degree = 16;
/// The index has a place for this many colors for each edge, if the palette has as many.
constexpr std::uint64_t indexed_colors_per_edge = 4;

unsigned ones(std::uint64_t bits) { return static_cast<unsigned>(std::popcount(bits)); }

}  // namespace

EdgeColors::EdgeColors(std::uint32_t degree, std::uint32_t palette, std::span<const Color> initial)
    : palette_(palette), uncolored_(degree), by_port_(degree, no_color) {
  if (degree > largest_scanned_degree) {
    const std::size_t words =
        (std::min<std::uint64_t>(palette, indexed_colors_per_edge * degree) + 63) / 64;
    index_ = std::make_unique<Index>();
    index_->ports.assign(64 * words, no_port);
    index_->used.resize(words);
  }
  for (std::uint32_t port = 0; port < initial.size(); ++port) set(Port{port}, initial[port]);
}

std::vector<Color> EdgeColors::by_port() const {
  std::vector<Color> colors(by_port_.begin(), by_port_.end());
  std::ranges::replace(colors, no_link, no_color);
  return colors;
}

void EdgeColors::add_link(Port port) {
  if (raw(port) == by_port_.size()) by_port_.emplace_back();
  by_port_[raw(port)] = no_color;
  ++uncolored_;
}

void EdgeColors::remove_link(Port port) {
  set(port, no_color);
  by_port_[raw(port)] = no_link;
  --uncolored_;
}

Port EdgeColors::port_of(Color color) const {
  if (!index_) {
    const auto found = std::find(by_port_.begin(), by_port_.end(), color);
    return found == by_port_.end() ? no_port : static_cast<Port>(found - by_port_.begin());
  }
  if (raw(color) < index_->ports.size()) return index_->ports[raw(color)];
  const auto found = index_->beyond.find(color);
  return found == index_->beyond.end() ? no_port : found->second;
}

Color EdgeColors::pick_available(std::uint32_t end, std::uint32_t share) const {
  const auto below_end = [&](std::uint32_t word) {
    return ~used_word(word) & lowest_bits(end - std::uint64_t{64} * word);
  };
  const auto words = static_cast<std::uint32_t>((std::uint64_t{end} + 63) / 64);
  std::uint64_t count = 0;
  for (std::uint32_t word = 0; word < words; ++word) count += ones(below_end(word));
  std::uint64_t skipped = count * share >> 32;
  for (std::uint32_t word = 0; word < words; ++word) {
    std::uint64_t bits = below_end(word);
    if (skipped >= ones(bits)) {
      skipped -= ones(bits);
      continue;
    }
    for (; skipped > 0; --skipped) bits &= bits - 1;
    return Color{64 * word + static_cast<unsigned>(std::countr_zero(bits))};
  }
  return no_color;
}

ColorList EdgeColors::available(std::size_t count) const {
  ColorList colors;
  for (std::uint32_t from = 0; colors.size() < count; from = raw(colors.back()) + 1) {
    const Color color = next_available(from, palette_);
    if (color == no_color) break;
    colors.push_back(color);
  }
  return colors;
}

bool EdgeColors::stays_proper(std::span<const Recolor> changes) const {
  return std::ranges::all_of(changes, [&](const Recolor& change) {
    const Port holder = port_of(change.color);
    return std::ranges::count(changes, change.color, &Recolor::color) == 1 &&
           (holder == no_port || std::ranges::count(changes, holder, &Recolor::port) == 1);
  });
}

void EdgeColors::apply(std::span<const Recolor> changes) {
  for (const Recolor& change : changes) set(change.port, no_color);
  for (const Recolor& change : changes) set(change.port, change.color);
}

std::uint64_t EdgeColors::gather_word(std::uint32_t word) const {
  std::uint64_t used = 0;
  if (!index_) {
    for (const Color color : by_port_) {
      if (color < no_link && raw(color) / 64 == word) mark(used, color, Port{});
    }
    return used;
  }
  for (auto entry = index_->beyond.lower_bound(Color{64 * word});
       entry != index_->beyond.end() && raw(entry->first) / 64 == word; ++entry) {
    mark(used, entry->first, entry->second);
  }
  return used;
}

void EdgeColors::note_in_index(Color color, Port port) {
  if (raw(color) < index_->ports.size()) {
    index_->ports[raw(color)] = port;
    mark(index_->used[raw(color) / 64], color, port);
  } else if (port == no_port) {
    index_->beyond.erase(color);
  } else {
    index_->beyond[color] = port;
  }
}

}  // namespace chromesh::coloring
