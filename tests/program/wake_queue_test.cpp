#include "chromesh/node/program/wake_queue.hpp"

#include <algorithm>
#include <random>

#include "support/catch.hpp"

TEST_CASE("the wake queue gives each sleeper's last request, however often it changes") {
  using namespace chromesh;
  const std::uint32_t seed = GENERATE(1U, 2U, 3U);
  CAPTURE(seed);
  std::mt19937 random(seed);
  std::vector<Round> requests(20, first_round);
  WakeQueue queue(20);
  std::vector<std::uint32_t> taken;
  for (int round = 0; round < 300; ++round) {
    const Round now = std::ranges::min(requests);
    REQUIRE(queue.earliest() == now);
    REQUIRE(requests[queue.first_sleeper()] == now);
    queue.take(now, taken);
    REQUIRE(std::ranges::is_sorted(taken));
    REQUIRE(std::ssize(taken) == std::ranges::count(requests, now));
    for (const std::uint32_t sleeper : taken)
      REQUIRE(std::exchange(requests[sleeper], never) == now);
    // Far more changes than sleepers, so that the queue must drop the old ones.
    for (int change = 0; change < 100; ++change) {
      const auto sleeper = static_cast<std::uint32_t>(random() % 20);
      requests[sleeper] = change % 9 == 1 ? never : Round{0, now.tick + 1 + random() % 500};
      queue.set(sleeper, requests[sleeper]);
    }
  }
}
