#include "chromesh/node/program/radix_sort.hpp"

#include <random>

#include "support/catch.hpp"

namespace chromesh {
namespace {

TEST_CASE("the radix sort is stable, for every number of passes") {
  using Keyed = std::pair<std::uint32_t, std::uint32_t>;
  const std::uint32_t bound = GENERATE(1U, 2000U, 4'000'000U, 10'000'000U, UINT32_MAX);
  const std::uint32_t count = GENERATE(40U, 3000U, 120'000U);
  CAPTURE(bound, count);
  std::mt19937 random(count);
  std::vector<Keyed> items;
  for (std::uint32_t place = 0; place < count; ++place) {
    const bool repeats = place > 0 && random() % 4 == 0;
    items.emplace_back(repeats ? items[random() % place].first : random() % bound, place);
  }
  std::vector<Keyed> expected = items;
  std::ranges::sort(expected);
  std::vector<Keyed> scratch;
  radix_sort(items, scratch, bound, [](const Keyed& item) { return item.first; });
  CHECK((items == expected));
}

}  // namespace
}  // namespace chromesh
