#include "chromesh/node/daemon/fault_injector.hpp"

namespace chromesh::daemon {
namespace {

class Dice {
 public:
  Dice(std::uint64_t seed, const FaultInjector::Identity& identity)
      : seed_(seed), words_{raw(identity.from.vertex),     raw(identity.from.port), identity.turn,
                            identity.is_request ? 1U : 0U, identity.attempt,        0} {}

  std::uint64_t below(std::uint64_t bound) {
    ++words_.back();
    return wire::checksum(wire::bytes_of(std::span<const std::uint64_t>(words_)), seed_) % bound;
  }

  bool chance(float probability) {
    constexpr std::uint64_t sides = std::uint64_t{1} << 32;
    return static_cast<double>(below(sides)) < double{probability} * sides;
  }

 private:
  std::uint64_t seed_;
  std::array<std::uint64_t, 6> words_;
};

}  // namespace

void FaultInjector::transmit(Local from, const wire::Endpoint& to, wire::ByteView bytes,
                             const wire::LinkFaults& faults, const Identity& identity, Micros now) {
  if (faults == wire::LinkFaults{}) return transport_.transmit(from, to, bytes);

  Dice dice(seed_, identity);
  if (dice.chance(faults.drop)) {
    ++incidents_[Incident::injected_drop];
    return;
  }
  const bool twice = dice.chance(faults.duplicate);
  if (twice) ++incidents_[Incident::injected_duplicate];
  for (int copies = twice ? 2 : 1; copies > 0; --copies) {
    Held copy{from, to, {bytes.begin(), bytes.end()}};
    if (dice.chance(faults.corrupt)) {
      ++incidents_[Incident::injected_corruption];
      const std::uint64_t bit = dice.below(bytes.size() * 8);
      copy.bytes[bit / 8] ^= static_cast<std::uint8_t>(1U << bit % 8);
    }
    const Micros delay(faults.delay_micros + dice.below(std::uint64_t{faults.jitter_micros} + 1));
    if (delay == Micros::zero()) {
      transport_.transmit(from, to, copy.bytes);
    } else {
      ++incidents_[Incident::injected_delay];
      held_.emplace(now + delay, std::move(copy));
    }
  }
}

void FaultInjector::release(Micros now) {
  while (next_due() <= now) {
    const Held& held = held_.begin()->second;
    transport_.transmit(held.from, held.to, held.bytes);
    held_.erase(held_.begin());
  }
}

}  // namespace chromesh::daemon
