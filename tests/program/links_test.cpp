#include "chromesh/node/program/links.hpp"

#include <algorithm>
#include <random>

#include "support/catch.hpp"

using namespace chromesh;

namespace {

struct Widths {
  unsigned tag = 2;
  unsigned number = 20;
};

struct Numbers {
  static constexpr unsigned tag = 1;
  std::uint32_t serial = 0;
  std::vector<std::uint32_t> values;

  void fields(auto& field, const Widths& widths) {
    field("serial", serial, widths.number);
    field.list("values", values, 5, widths.number);
  }
  friend bool operator==(const Numbers&, const Numbers&) = default;
};

struct Transfer {
  std::vector<Numbers> sent;
  std::vector<Numbers> received;
  std::uint64_t messages = 0;
};

/// Queues random records now and then, over a link that loses `loss_percent` of its messages.
Transfer transfer(std::uint64_t seed, std::uint32_t cap_bits, std::uint64_t loss_percent) {
  std::mt19937_64 random(seed);
  Links sender(1, cap_bits);
  Links receiver(1, cap_bits);
  Transfer log;
  StepResult result;
  std::vector<Message> in_flight;
  for (Round round = first_round; round.tick < 200 || !in_flight.empty() || !sender.idle();
       round = round.next()) {
    if (!in_flight.empty()) {
      receiver.receive<Numbers>(
          Step(round, in_flight, result), Widths{},
          [&](Port, const Numbers& record) { log.received.push_back(record); });
    }
    Step step(round, {}, result);
    while (round.tick < 200 && random() % 4 == 0) {
      Numbers record{static_cast<std::uint32_t>(log.sent.size()), {}};
      record.values.resize(random() % 8 == 0 ? 31 : random() % 3, record.serial * 997 % 1'000'000);
      sender.send(Port{0}, log.sent.emplace_back(record), Widths{});
    }
    sender.flush(step);
    REQUIRE(result.sent.size() <= 1);
    REQUIRE((result.wake == never) == sender.idle());
    in_flight = result.sent;
    for (const Message& message : in_flight) REQUIRE(message.bits.size() <= cap_bits);
    log.messages += in_flight.size();
    if (random() % 100 < loss_percent) in_flight.clear();
  }
  return log;
}

}  // namespace

TEST_CASE("records arrive whole and in order under any cap") {
  const auto cap_bits = GENERATE(16U, 17U, 28U, 64U, 65U, 193U, 1000U);
  CAPTURE(cap_bits);
  const Transfer log = transfer(cap_bits, cap_bits, 0);
  CHECK(log.received == log.sent);
  CHECK((log.messages > log.sent.size()) == (cap_bits < 1000));
}

TEST_CASE("a lost message loses records but never garbles one") {
  const auto seed = GENERATE(range(0U, 20U));
  CAPTURE(seed);
  const Transfer log = transfer(seed, 100 + 5 * seed, 10);
  CHECK(log.received.size() < log.sent.size());
  CHECK_FALSE(log.received.empty());
  for (const Numbers& record : log.received) REQUIRE(record == log.sent.at(record.serial));
}

TEST_CASE("a record's size follows from its fields") {
  Numbers record{7, {1, 2, 3}};
  Bits bits;
  encode(record, Widths{}, bits);
  CHECK(bits.size() == 2 + 20 + 5 + 3 * 20);
  CHECK(record_bits<Numbers>(Widths{}, 3) == bits.size());
  CHECK(Links::rounds_for(bits.size(), 30) == 3);
  CHECK(Links::rounds_for(bits.size() + 1, 30) == 4);
}
