#include "chromesh/node/coloring/edge_colors.hpp"

#include <algorithm>
#include <random>

#include "support/catch.hpp"

using namespace chromesh;

TEST_CASE("a vertex finds its colors as a scan of its ports would, at any degree and palette") {
  const auto degree = GENERATE(1U, 5U, 16U, 17U, 70U);
  const auto palette = degree + GENERATE(1U, 60U, 900U);
  CAPTURE(degree, palette);
  std::mt19937_64 random(degree + palette);
  const auto below = [&](std::uint32_t end) { return static_cast<std::uint32_t>(random() % end); };
  coloring::EdgeColors colors(degree, palette, {});
  std::vector<Color> by_port(degree, no_color);
  for (int change = 0; change < 300; ++change) {
    const Port port{below(degree)};
    const Color drawn{below(palette)};
    by_port[raw(port)] = std::ranges::count(by_port, drawn) > 0 ? no_color : drawn;
    colors.set(port, by_port[raw(port)]);

    const std::uint32_t end = 1 + below(palette);
    std::vector<Color> available;
    bool agrees = true;
    for (std::uint32_t color = 0; color < palette; ++color) {
      const Port holder = colors.port_of(Color{color});
      const bool is_free = std::ranges::count(by_port, Color{color}) == 0;
      agrees = agrees && (is_free ? holder == no_port : by_port.at(raw(holder)) == Color{color}) &&
               colors.is_available(Color{color}) == is_free &&
               (colors.available_word(color / 64) >> color % 64 & 1) == (is_free ? 1 : 0);
      if (is_free && color < end) available.push_back(Color{color});
    }
    REQUIRE(agrees);
    REQUIRE(colors.uncolored() == std::ranges::count(by_port, no_color));
    REQUIRE(colors.next_available(0, end) == (available.empty() ? no_color : available.front()));
    const auto share = static_cast<std::uint32_t>(random());
    REQUIRE(colors.pick_available(end, share) ==
            (available.empty() ? no_color : available[available.size() * share >> 32]));
  }
}
