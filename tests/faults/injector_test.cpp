// Each fault of a link, against its distribution.
#include <cmath>
#include <numbers>

#include "chromesh/node/daemon/fault_injector.hpp"
#include "support/catch.hpp"

namespace chromesh::daemon {
namespace {

using namespace std::chrono_literals;

/// One direction of a link, which notes when each turn's datagram comes out.
class Wiretap final : Transport {
 public:
  explicit Wiretap(const wire::LinkFaults& faults, std::uint64_t seed = 1)
      : injector_({.algorithm = {},
                   .options = {},
                   .hosted = {},
                   .fault_seed = seed,
                   .link_faults = {faults}},
                  *this, incidents) {}

  /// Sends so many datagrams at once, and returns each one's delay; nothing if it was lost.
  std::vector<std::optional<Micros>> send(std::size_t count, std::size_t bits = 0) {
    delays_.assign(count, {});
    for (wire::Turn turn = 0; turn < count; ++turn) {
      wire::Datagram datagram{.turn = turn};
      while (datagram.payload.size() < bits) datagram.payload.append(0, 1);
      injector_.transmit({0, {}, 0, setup_, {}}, datagram, 0, {}, {});
    }
    while (injector_.next_due() != wire::forever) injector_.release(now_ = injector_.next_due());
    return delays_;
  }

  Incidents incidents;
  std::size_t last_bytes = 0;

 private:
  Micros now() const override { return now_; }
  void transmit(Local /*from*/, const wire::Endpoint& /*to*/, wire::ByteView bytes) override {
    delays_.at(wire::decode_datagram(bytes, {}).value().turn) = now_;
    last_bytes = bytes.size();
  }

  wire::LinkSetup setup_;
  FaultInjector injector_;
  Micros now_{};
  std::vector<std::optional<Micros>> delays_;
};

/// The chance of a jitter of at most x times the plan's.
double chance_up_to(wire::JitterShape shape, double x) {
  switch (shape) {
    case wire::JitterShape::uniform:
      return std::min(x, 1.0);
    case wire::JitterShape::exponential:
      return 1 - std::exp(-x);
    case wire::JitterShape::lognormal:
      return std::erfc(-(std::log(x) + 0.5) / std::numbers::sqrt2) / 2;
    case wire::JitterShape::pareto:
      break;
  }
  return 1 - 1 / ((1 + x) * (1 + x));
}

TEST_CASE("each shape of jitter passes the Kolmogorov-Smirnov test of its own, and of no other") {
  using enum wire::JitterShape;
  const wire::JitterShape shape = GENERATE(uniform, exponential, lognormal, pareto);
  constexpr std::size_t count = 20'000;
  Wiretap link({.delay_micros = 3000, .jitter_micros = 10'000, .jitter_shape = shape});
  std::vector<double> jitters;
  for (const auto& delay : link.send(count))
    jitters.push_back(wire::seconds(delay.value() - 3ms) / 0.01);
  std::ranges::sort(jitters);
  CHECK(jitters[0] >= 0);
  for (const wire::JitterShape supposed : {uniform, exponential, lognormal, pareto}) {
    double gap = 0;
    for (std::size_t i = 0; i < count; ++i) {
      gap = std::max(gap,
                     std::abs(chance_up_to(supposed, jitters[i]) - static_cast<double>(i) / count));
    }
    CAPTURE(shape, supposed, gap);
    // The critical value at a level of 0.001.
    CHECK((gap < 1.95 / std::sqrt(count)) == (supposed == shape));
  }
}

TEST_CASE("bursts lose the share, and have the lengths, of Gilbert's model") {
  Wiretap link({.burst_enter = 0.02F, .burst_leave = 0.25F});
  const auto delays = link.send(200'000);
  std::vector<int> lengths;
  for (std::size_t i = 0; i < delays.size(); ++i) {
    if (delays[i]) continue;
    if (i == 0 || delays[i - 1]) lengths.push_back(0);
    ++lengths.back();
  }
  const auto lost = static_cast<double>(link.incidents[Incident::injected_drop]);
  const auto bursts = static_cast<double>(lengths.size());
  CHECK(lost / 200'000 == Approx(0.02 / 0.27).epsilon(0.06));
  CHECK(lost / bursts == Approx(4).epsilon(0.05));
  for (const int length : {1, 2, 4}) {
    CHECK(static_cast<double>(std::ranges::count(lengths, length)) / bursts ==
          Approx(0.25 * std::pow(0.75, length - 1)).epsilon(0.15));
  }
}

TEST_CASE("the first datagram on a link is in a burst as often as any other") {
  int lost = 0;
  for (std::uint64_t seed = 0; seed < 2000; ++seed)
    lost += Wiretap({.burst_enter = 0.01F, .burst_leave = 0.03F}, seed).send(1)[0] ? 0 : 1;
  CHECK(lost == Approx(500).margin(65));
}

TEST_CASE("under a rate, datagrams queue behind each other with their envelopes") {
  const std::size_t bits = GENERATE(0U, 1U, 64U, 65U, 1000U);
  Wiretap link({.delay_micros = 7, .rate_kbit = 64});
  const auto delays = link.send(5, bits);
  CHECK(link.last_bytes == wire::datagram_bytes(bits));
  CHECK(link.last_bytes >= 68 + bits / 8);
  for (std::size_t i = 0; i < delays.size(); ++i)
    CHECK(delays[i] == Micros(7 + 125 * link.last_bytes * (i + 1)));
}

}  // namespace
}  // namespace chromesh::daemon
