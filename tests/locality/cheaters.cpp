// The chromesh command with programs that break the model, each in one way, for the audit to catch.
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <fstream>

#include "chromesh/coordinator/main.hpp"

namespace {

using namespace chromesh;

constexpr std::uint64_t last_round = 9;

/// What a vertex knows when it decides what to send.
struct Situation {
  std::uint32_t degree = 0;
  std::uint64_t steps = 0;
};

struct Habits {
  std::function<void(std::uint32_t degree)> at_start = {};
  std::function<std::uint64_t(const Situation&)> value = {};
  std::function<std::uint32_t()> output = {};
  unsigned excess_bits = 0;
};

/// Sends one value to all neighbors in round 1, and again in the last round.
class Talker final : public VertexProgram {
 public:
  Talker(const Habits& habits, std::uint32_t degree, std::uint32_t cap_bits)
      : habits_(habits), situation_{degree}, cap_bits_(cap_bits) {
    if (habits.at_start) habits.at_start(degree);
  }

  void step(Step& step) override {
    ++situation_.steps;
    const std::uint64_t round = step.round().tick;
    if (round < last_round) step.wake_at({0, last_round});
    if (round != 1 && round != last_round) return;
    Bits bits;
    bits.append((habits_.value ? habits_.value(situation_) : situation_.degree) % (1U << 31), 31);
    while (bits.size() < cap_bits_ + habits_.excess_bits) bits.append(0, 1);
    for (std::uint32_t port = 0; port < situation_.degree; ++port) step.send(Port{port}, bits);
  }

  std::vector<Color> output() const override {
    std::vector<Color> values(situation_.degree, Color{habits_.output ? habits_.output() : 0});
    return values;
  }

 private:
  const Habits& habits_;
  Situation situation_;
  std::uint32_t cap_bits_;
};

class Talkers final : public Algorithm {
 public:
  Talkers(Habits habits, std::uint32_t cap_bits)
      : habits_(std::move(habits)), cap_bits_(cap_bits) {}

  std::unique_ptr<VertexProgram> start(const VertexStart& vertex) const override {
    return std::make_unique<Talker>(habits_, vertex.degree, cap_bits_);
  }

 private:
  Habits habits_;
  std::uint32_t cap_bits_;
};

AlgorithmEntry entry(const std::string& name, const Habits& habits, void (*reset)() = nullptr) {
  return {name, "for tests of the audit", {}, [=](const Parameters& parameters) {
            if (reset != nullptr) reset();
            return std::make_unique<Talkers>(habits, parameters.cap_bits);
          }};
}

std::atomic<std::uint64_t> sum_of_degrees;

std::uint64_t read_side_file(const Situation& /*situation*/) {
  std::uint64_t value = 0;
  std::ifstream("side-file") >> value;
  return value;
}

// It changes so seldom that no comparison of runs would show it.
std::uint64_t read_the_year(const Situation& /*situation*/) {
  const auto now = std::chrono::system_clock::now().time_since_epoch();
  return static_cast<std::uint64_t>(std::chrono::duration_cast<std::chrono::years>(now).count());
}

}  // namespace

int main(int argc, char** argv) {
  return chromesh::main(
      argc, argv,
      {entry("honest", {}),
       entry("shared-static",
             {.at_start = [](std::uint32_t degree) { sum_of_degrees += degree; },
              .value = [](const Situation&) { return sum_of_degrees.load(); }},
             [] { sum_of_degrees = 0; }),
       entry("shared-output",
             {.at_start = [](std::uint32_t degree) { sum_of_degrees += degree; },
              .output = [] { return static_cast<std::uint32_t>(sum_of_degrees); }},
             [] { sum_of_degrees = 0; }),
       entry("side-file", {.value = read_side_file}), entry("clock", {.value = read_the_year}),
       entry("process-id", {.value = [](const Situation&) { return std::uint64_t(getpid()); }}),
       entry("step-counter", {.value = [](const Situation& situation) { return situation.steps; }}),
       entry("oversize", {.excess_bits = 1})});
}
