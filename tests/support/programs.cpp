#include "support/programs.hpp"

#include <chrono>
#include <stdexcept>
#include <thread>

#include "chromesh/node/coloring/algorithms.hpp"

namespace chromesh::testing {
namespace {

struct Self {
  std::uint32_t id = 0;
  std::uint32_t degree = 0;
  std::uint32_t cap_bits = 0;
  std::vector<Color> output = {};
};

using Script = void (*)(Self&, Step&);

class ScriptedVertex final : public VertexProgram {
 public:
  ScriptedVertex(Self self, Script script) : self_(std::move(self)), script_(script) {}

  void step(Step& step) override { script_(self_, step); }
  std::vector<Color> output() const override { return self_.output; }

 private:
  Self self_;
  Script script_;
};

class Scripted final : public Algorithm {
 public:
  Scripted(const Parameters& parameters, Script script, std::uint64_t palette)
      : cap_bits_(parameters.cap_bits), script_(script), palette_(palette) {}

  std::unique_ptr<VertexProgram> start(const VertexStart& vertex) const override {
    if (script_ == nullptr) throw std::runtime_error("no script");
    return std::make_unique<ScriptedVertex>(Self{raw(vertex.id), vertex.degree, cap_bits_},
                                            script_);
  }

  std::uint64_t palette() const override { return palette_; }
  std::vector<std::string> event_names() const override { return {"reached", "unused"}; }

  // Each slot has 10^30 rounds.
  std::string round_number(Round round) const override {
    std::string tick = std::to_string(round.tick);
    if (round.slot == 0) return tick;
    return std::to_string(round.slot) + std::string(30 - tick.size(), '0') + tick;
  }

 private:
  std::uint32_t cap_bits_;
  Script script_;
  std::uint64_t palette_;
};

Bits zeros(std::size_t count) {
  Bits bits;
  while (bits.size() < count) bits.append(0, 1);
  return bits;
}

/// All but the first two vertices misbehave in round 3.
template <Script misdeed>
void in_round_three(Self& self, Step& step) {
  if (step.round().tick < 3) step.wake_at({0, 3});
  if (step.round().tick == 3 && self.id >= 2) misdeed(self, step);
}

void send_too_much(Self& self, Step& step) { step.send(Port{0}, zeros(self.cap_bits + 1)); }
void send_far_too_much(Self& /*self*/, Step& step) { step.send(Port{0}, zeros(100'000)); }
void send_twice(Self& /*self*/, Step& step) {
  step.send(Port{0}, zeros(1));
  step.send(Port{0}, zeros(2));
}
void send_on_no_link(Self& self, Step& step) { step.send(Port{self.degree}, zeros(1)); }
void wake_now(Self& /*self*/, Step& step) { step.wake_at(step.round()); }
void output_too_much(Self& self, Step& /*step*/) { self.output.resize(self.degree + 1); }
void give_up(Self& /*self*/, Step& /*step*/) { throw std::runtime_error("an invariant broke"); }
void hang(Self& /*self*/, Step& /*step*/) { std::this_thread::sleep_for(std::chrono::hours(1)); }

void color_all_zero(Self& self, Step& /*step*/) { self.output.assign(self.degree, Color{0}); }
void color_by_own_id(Self& self, Step& /*step*/) {
  self.output.assign(self.degree, Color{self.id});
}

/// Floods from vertex 0 with empty messages; every port then outputs its vertex's distance.
void flood(Self& self, Step& step) {
  if (!self.output.empty() || (self.id != 0 && step.inbox().empty())) return;
  const auto distance = static_cast<std::uint32_t>(step.round().tick - 1);
  self.output.assign(self.degree, Color{distance});
  step.emit({0, {distance, 1}});
  step.emit({0, {distance, 2}});
  for (std::uint32_t port = 0; port < self.degree; ++port) step.send(Port{port}, {});
}

/// Vertex 0 sends once, in slot 7. The others ask for a round and take the request back.
void sleep_long(Self& self, Step& step) {
  const Round alarm{7, 5};
  if (self.id == 0 && step.round() < alarm) step.wake_at(alarm);
  if (self.id == 0 && step.round() == alarm) step.send(Port{0}, zeros(3));
  if (self.id == 1 && step.round() == first_round) step.wake_at({9, 1});
}

/// Greets its neighbors, and waits round after round until all of them have greeted it.
void wait_for_all(Self& self, Step& step) {
  for (std::uint32_t port = 0; step.round() == first_round && port < self.degree; ++port) {
    step.send(Port{port}, {});
  }
  if (step.inbox().size() < self.degree) step.wake_at(step.round().next());
}

AlgorithmEntry entry(std::string name, Script script, std::uint64_t palette = 0) {
  return {std::move(name), "for tests", {"unused"}, [=](const Parameters& parameters) {
            return std::make_unique<Scripted>(parameters, script, palette);
          }};
}

}  // namespace

std::vector<AlgorithmEntry> test_algorithms() {
  return {entry("flood", flood),
          entry("sleeper", sleep_long),
          entry("patient", wait_for_all),
          entry("too-much", in_round_three<send_too_much>),
          entry("far-too-much", in_round_three<send_far_too_much>),
          entry("twice", in_round_three<send_twice>),
          entry("no-link", in_round_three<send_on_no_link>),
          entry("wake-now", in_round_three<wake_now>),
          entry("long-output", in_round_three<output_too_much>),
          entry("throws", in_round_three<give_up>),
          entry("hangs", in_round_three<hang>),
          entry("stillborn", nullptr),
          entry("all-zero", color_all_zero, 3),
          entry("own-id", color_by_own_id, 100)};
}

const AlgorithmEntry& algorithm(std::string_view name) {
  static const std::vector<AlgorithmEntry> all = [] {
    std::vector<AlgorithmEntry> entries = test_algorithms();
    std::ranges::move(builtin_algorithms(), std::back_inserter(entries));
    return entries;
  }();
  return all.at(
      static_cast<std::size_t>(std::ranges::find(all, name, &AlgorithmEntry::name) - all.begin()));
}

}  // namespace chromesh::testing
