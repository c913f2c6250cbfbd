#include "chromesh/node/coloring/edge_colors.hpp"

#include <algorithm>

namespace chromesh::coloring {
namespace {

constexpr std::uint32_t largest_scanned_degree = 32;

}  // namespace

EdgeColors::EdgeColors(std::uint32_t degree, std::uint32_t palette, std::span<const Color> initial)
    : palette_(palette), by_port_(initial.begin(), initial.end()) {
  by_port_.resize(degree, no_color);
  build_index();
}

Port EdgeColors::port_of(Color color) const {
  if (by_color_.empty()) {
    const auto found = std::find(by_port_.begin(), by_port_.end(), color);
    return found == by_port_.end() ? no_port : static_cast<Port>(found - by_port_.begin());
  }
  const auto found =
      std::ranges::lower_bound(by_color_, color, {}, [&](Port port) { return at(port); });
  return found != by_color_.end() && at(*found) == color ? *found : no_port;
}

ColorList EdgeColors::available(std::size_t count) const {
  ColorList colors;
  for (std::uint32_t color = 0; color < palette_ && colors.size() < count; ++color) {
    if (is_available(Color{color})) colors.push_back(Color{color});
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
  for (const Recolor& change : changes) by_port_[raw(change.port)] = change.color;
  if (!changes.empty()) build_index();
}

void EdgeColors::build_index() {
  uncolored_ = 0;
  low_colors_ = 0;
  for (const Color color : by_port_) {
    if (color == no_color) ++uncolored_;
    if (raw(color) < 64) low_colors_ |= std::uint64_t{1} << raw(color);
  }
  if (degree() <= largest_scanned_degree) return;
  for (auto port = static_cast<std::uint32_t>(by_color_.size()); port < degree(); ++port) {
    by_color_.push_back(Port{port});
  }
  std::ranges::sort(by_color_, {}, [&](Port port) { return std::pair(at(port), port); });
}

}  // namespace chromesh::coloring
