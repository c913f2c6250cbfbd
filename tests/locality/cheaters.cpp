// The chromesh command with programs that break the model, each in one way, for the audit to catch.
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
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

/// What a program takes for granted that the model does not promise.
enum class Reliance : std::uint8_t { none, sorted_ports, dense_ids, dense_ids_or_crash, exact_n };

/// Tells its neighbors its ID, and colors each edge with the sum of its ends' IDs.
class Adder final : public VertexProgram {
 public:
  Adder(Reliance reliance, const Parameters& parameters, VertexId id, std::uint32_t degree)
      : reliance_(reliance), parameters_(parameters), id_(raw(id)), degree_(degree) {}

  void step(Step& step) override {
    if (step.round() == first_round) {
      Bits bits;
      bits.append(id_, 32);
      for (std::uint32_t port = 0; port < degree_; ++port) step.send(Port{port}, bits);
    }
    for (const Message& message : step.inbox()) neighbors_.push_back(message.bits.read(0, 32));
    if (reliance_ == Reliance::sorted_ports) std::ranges::sort(neighbors_);
    if (reliance_ == Reliance::dense_ids) std::vector<bool>(parameters_.vertices).at(id_) = true;
    if (reliance_ == Reliance::dense_ids_or_crash && id_ >= parameters_.vertices)
      std::raise(SIGKILL);
    // It is written for networks of even size.
    if (reliance_ == Reliance::exact_n && parameters_.vertices % 2 == 1)
      step.wake_at(step.round().next());
  }

  std::vector<Color> output() const override {
    std::vector<Color> colors;
    colors.reserve(neighbors_.size());
    for (const std::uint64_t other : neighbors_)
      colors.push_back(static_cast<Color>((id_ + other) % parameters_.id_bound()));
    return colors;
  }

 private:
  Reliance reliance_;
  const Parameters& parameters_;
  std::uint32_t id_;
  std::uint32_t degree_;
  std::vector<std::uint64_t> neighbors_;
};

class Adders final : public Algorithm {
 public:
  Adders(Reliance reliance, Parameters parameters)
      : reliance_(reliance), parameters_(std::move(parameters)) {}

  std::unique_ptr<VertexProgram> start(const VertexStart& vertex) const override {
    return std::make_unique<Adder>(reliance_, parameters_, vertex.id, vertex.degree);
  }
  std::uint64_t palette() const override { return parameters_.id_bound(); }

 private:
  Reliance reliance_;
  Parameters parameters_;
};

AlgorithmEntry adder(const std::string& name, Reliance reliance) {
  return {name, "for tests of the audit", {}, [=](const Parameters& parameters) {
            return std::make_unique<Adders>(reliance, parameters);
          }};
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
       entry("oversize", {.excess_bits = 1}), adder("adder", Reliance::none),
       adder("sorted-ports", Reliance::sorted_ports), adder("dense-ids", Reliance::dense_ids),
       adder("dense-ids-or-crash", Reliance::dense_ids_or_crash),
       adder("exact-n", Reliance::exact_n)});
}
