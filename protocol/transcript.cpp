#include "chromesh/protocol/transcript.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>

namespace chromesh {

static_assert(std::endian::native == std::endian::little, "words are hashed as they lie in memory");

// The compiler folds much of the hash where it knows that the last words are zero.
[[gnu::flatten]] void Transcript::add(Round round, VertexId sender, Port port,
                                      const Bits& payload) {
  using Words = std::array<std::uint64_t, 4>;
  const auto add_hash_of = [&](const Words& body) {
    const std::array<std::uint64_t, 8> text{
        round.slot,     round.tick, std::uint64_t{raw(sender)} << 32 | raw(port),
        payload.size(), body[0],    body[1],
        body[2],        body[3]};
    const XXH128_hash_t hash = XXH3_128bits(text.data(), sizeof text);
    add({hash.low64, hash.high64});
  };
  const auto words = payload.words();
  if (words.size() == 1) return add_hash_of({words[0]});

  // A long payload enters by its own hash, so that no message needs a buffer of its size.
  Words body{};
  if (words.size() <= body.size()) {
    std::ranges::copy(words, body.begin());
  } else {
    const XXH128_hash_t inner = XXH3_128bits(words.data(), words.size_bytes());
    body = {inner.low64, inner.high64};
  }
  add_hash_of(body);
}

void Transcript::add(const Transcript& share) {
  const std::uint64_t sum = low + share.low;
  high += share.high + (sum < low ? 1 : 0);
  low = sum;
}

std::string Transcript::hex() const { return fmt::format("{:016x}{:016x}", high, low); }

}  // namespace chromesh
