#include "chromesh/node/coloring/fan.hpp"

#include <algorithm>

#include "chromesh/node/coloring/hash.hpp"

namespace chromesh::coloring {
namespace {

constexpr std::size_t center_colors_considered = 4;

Color pick(const ColorList& colors, std::uint64_t salt) { return colors[salt % colors.size()]; }

Fan finish(Fan fan, FanProperty property, Color at_center, Color at_leaf) {
  fan.property = property;
  fan.at_center = at_center;
  fan.at_leaf = at_leaf;
  return fan;
}

}  // namespace

// The first lemma is the second with no α and β: its third case then cannot arise.
std::optional<Fan> build_fan(const EdgeColors& colors, const Offers& offers, Port first,
                             std::optional<Inheritance> inheritance, std::uint64_t salt) {
  const auto [alpha, beta] = inheritance.value_or(Inheritance{no_color, no_color});
  Fan fan;
  ShortVector<Color> representatives;
  ColorList at_leaf;
  for (Port leaf = first;; leaf = colors.port_of(representatives.back())) {
    fan.leaves.push_back(leaf);
    at_leaf.assign(offers.of(leaf).begin(), offers.of(leaf).end());
    if (inheritance && leaf == first) at_leaf.push_back(beta);

    for (const Color color : at_leaf) {
      if (color == alpha || colors.is_available(color)) {
        return finish(std::move(fan), FanProperty::common, color, color);
      }
    }

    const auto twin = std::ranges::find_first_of(representatives, at_leaf);
    if (twin != representatives.end()) {
      fan.twin = static_cast<std::size_t>(twin - representatives.begin()) + 1;
      // Neither α nor β: α is in use here, and β would have been common at the first leaf.
      const Color gamma = pick(colors.available(center_colors_considered), salt);
      return finish(std::move(fan), FanProperty::repeated, gamma, *twin);
    }

    const auto others_end = std::remove(at_leaf.begin(), at_leaf.end(), beta);
    const bool offers_beta = others_end != at_leaf.end();
    at_leaf.erase(others_end, at_leaf.end());
    if (at_leaf.empty()) {
      if (!offers_beta || leaf == first) return std::nullopt;
      return finish(std::move(fan), FanProperty::inherited, alpha, beta);
    }
    representatives.push_back(pick(at_leaf, hash(raw(leaf), salt)));
  }
}

}  // namespace chromesh::coloring
