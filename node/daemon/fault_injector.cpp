#include "chromesh/node/daemon/fault_injector.hpp"

#include <cmath>
#include <numbers>

namespace chromesh::daemon {

class FaultInjector::Dice {
 public:
  Dice(std::uint64_t seed, wire::LinkEnd from, const wire::Datagram& datagram,
       std::uint32_t attempt)
      : seed_(seed), words_{raw(from.vertex), raw(from.port),
                            datagram.turn,    datagram.is_request ? 1U : 0U,
                            attempt,          0} {}

  std::uint64_t below(std::uint64_t bound) {
    ++words_.back();
    return wire::checksum(wire::bytes_of(std::span<const std::uint64_t>(words_)), seed_) % bound;
  }

  bool chance(double probability) {
    if (probability > 0) return static_cast<double>(below(sides)) < probability * sides;
    ++words_.back();
    return false;
  }

  Micros jitter(const wire::LinkFaults& faults) {
    if (faults.jitter_shape == wire::JitterShape::uniform) {
      return Micros(below(std::uint64_t{faults.jitter_micros} + 1));
    }
    return Micros(std::llround(faults.jitter_micros * with_mean_one(faults.jitter_shape)));
  }

 private:
  static constexpr std::uint64_t sides = std::uint64_t{1} << 32;

  /// Above 0, and at most 1.
  double fraction() { return static_cast<double>(below(sides) + 1) / sides; }

  double with_mean_one(wire::JitterShape shape) {
    const double first = fraction();
    if (shape == wire::JitterShape::exponential) return -std::log(first);
    if (shape == wire::JitterShape::pareto) return 1 / std::sqrt(first) - 1;
    // By the transform of Box and Muller.
    const double normal =
        std::sqrt(-2 * std::log(first)) * std::cos(2 * std::numbers::pi * fraction());
    return std::exp(normal - 0.5);
  }

  std::uint64_t seed_;
  std::array<std::uint64_t, 6> words_;
};

FaultInjector::LinkState& FaultInjector::state_of(const Route& route) {
  if (states_.size() <= route.link) states_.resize(std::size_t{route.link} + 1);
  return states_[route.link];
}

// The first state is drawn as often as each holds in the long run, or short runs would lose less.
bool FaultInjector::lost_in_burst(const Route& route, Dice& dice) {
  const double enter = faults(route.setup).burst_enter;
  const double leave = faults(route.setup).burst_leave;
  if (enter == 0) return false;
  std::optional<bool>& in_burst = state_of(route).in_burst;
  in_burst = dice.chance(!in_burst ? enter / (enter + leave) : *in_burst ? 1 - leave : enter);
  return *in_burst;
}

Micros FaultInjector::time_in_queue(const Route& route, std::size_t bytes, Micros now) {
  const wire::LinkFaults& limits = faults(route.setup);
  if (limits.rate_kbit == 0) return {};
  Micros& busy_until = state_of(route).busy_until;
  busy_until = std::max(busy_until, now) + wire::sending_time(limits, bytes);
  return busy_until - now;
}

void FaultInjector::transmit(const Route& route, wire::Datagram& datagram, std::uint32_t attempt,
                             Micros now, Micros lag) {
  const wire::LinkFaults& planned = faults(route.setup);
  const std::uint64_t leaves_at = datagram.barrier_free_micros;
  const auto encode = [&](Micros delay) {
    datagram.barrier_free_micros = leaves_at + static_cast<std::uint64_t>(delay.count());
    wire::encode_datagram(datagram, route.setup.far_port, route.setup.send_key, encoded_);
  };
  const auto send_after = [&](Micros delay) {
    if (delay == Micros::zero()) return transport_.transmit(route.socket, route.to, encoded_);
    held_.emplace(now + delay, Held{route.socket, route.to, encoded_});
  };
  if (planned == wire::LinkFaults{}) {
    encode({});
    return send_after(lag);
  }

  // A datagram that is lost on the way has still taken its turn on the link.
  const std::size_t bytes = wire::datagram_bytes(datagram.payload.size());
  const Micros queued = time_in_queue(route, bytes, now + lag);
  Dice dice(seed_, route.from, datagram, attempt);
  const bool in_burst = lost_in_burst(route, dice);
  if (in_burst || dice.chance(planned.drop)) {
    ++incidents_[Incident::injected_drop];
    return;
  }
  const bool twice = dice.chance(planned.duplicate);
  if (twice) ++incidents_[Incident::injected_duplicate];
  for (int copies = twice ? 2 : 1; copies > 0; --copies) {
    const bool corrupt = dice.chance(planned.corrupt);
    const std::uint64_t bit = corrupt ? dice.below(bytes * 8) : 0;
    const Micros delay = queued + Micros(planned.delay_micros) + dice.jitter(planned);
    encode(delay);
    if (corrupt) {
      ++incidents_[Incident::injected_corruption];
      encoded_[bit / 8] ^= static_cast<std::uint8_t>(1U << bit % 8);
    }
    if (delay > Micros::zero()) ++incidents_[Incident::injected_delay];
    send_after(lag + delay);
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
