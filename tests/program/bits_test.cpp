#include "chromesh/protocol/bits.hpp"

#include <random>

#include "support/catch.hpp"

using chromesh::Bits;

TEST_CASE("fields of any width read back, in place, copied and through bytes") {
  const auto seed = GENERATE(range(0U, 50U));
  CAPTURE(seed);
  std::mt19937_64 random(seed);
  std::vector<std::pair<std::uint64_t, unsigned>> fields;
  Bits bits;
  for (unsigned i = 0; i < seed; ++i) {
    const auto width = static_cast<unsigned>(random() % 65);
    fields.emplace_back(width == 0 ? 0 : random() >> (64 - width), width);
    bits.append(fields.back().first, width);
  }

  Bits shifted;
  shifted.append(5, 3);
  shifted.append(bits, 0, bits.size());
  std::size_t offset = 0;
  for (const auto& [value, width] : fields) {
    REQUIRE(bits.read(offset, width) == value);
    REQUIRE(shifted.read(offset + 3, width) == value);
    offset += width;
  }
  CHECK(bits.size() == offset);
  CHECK(Bits::from_bytes(bits.to_bytes(), bits.size()) == bits);
}

TEST_CASE("no bit hides outside the counted length") {
  Bits bits;
  CHECK_THROWS_WITH(bits.append(8, 3), Mentions("cannot write 8 in a field of 3 bits"));
  const std::vector<std::uint8_t> ones{0xff};
  bits = Bits::from_bytes(ones, 3);
  CHECK(bits.words()[0] == 7);
  CHECK_THROWS_AS(bits.read(1, 3), std::out_of_range);
  CHECK_THROWS_AS(Bits::from_bytes(ones, 9), std::out_of_range);
}
