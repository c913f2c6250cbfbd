#include "chromesh/protocol/transcript.hpp"

#include <fmt/format.h>
#include <xxhash.h>

namespace chromesh {

static_assert(std::endian::native == std::endian::little, "words are hashed as they lie in memory");

void Transcript::add(Round round, VertexId sender, Port port, const Bits& payload) {
  constexpr std::size_t header_words = 4;
  constexpr std::size_t short_payload_words = 4;
  std::array<std::uint64_t, header_words + short_payload_words> text{
      round.slot, round.tick, std::uint64_t{raw(sender)} << 32 | raw(port), payload.size()};

  // A long payload enters by its own hash, so that no message needs a buffer of its size.
  const auto words = payload.words();
  if (words.size() <= short_payload_words) {
    for (std::size_t i = 0; i < words.size(); ++i) text[header_words + i] = words[i];
  } else {
    const XXH128_hash_t inner = XXH3_128bits(words.data(), words.size_bytes());
    text[header_words] = inner.low64;
    text[header_words + 1] = inner.high64;
  }
  const XXH128_hash_t hash = XXH3_128bits(text.data(), sizeof text);
  add({hash.low64, hash.high64});
}

void Transcript::add(const Transcript& share) {
  const std::uint64_t sum = low + share.low;
  high += share.high + (sum < low ? 1 : 0);
  low = sum;
}

std::string Transcript::hex() const { return fmt::format("{:016x}{:016x}", high, low); }

}  // namespace chromesh
