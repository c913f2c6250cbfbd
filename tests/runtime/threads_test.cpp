#include <atomic>
#include <numeric>

#include "chromesh/coordinator/engines/lockstep/pipeline.hpp"
#include "chromesh/coordinator/tools/audit/checks.hpp"
#include "chromesh/topology/generators.hpp"
#include "support/catch.hpp"
#include "support/event_log.hpp"
#include "support/programs.hpp"
#include "support/run.hpp"

namespace chromesh::coordinator {
namespace {

using testing::Checked;
using testing::solve;

TEST_CASE("the pipeline hands over every item in order, and reuses no buffer too soon") {
  Pipeline pipeline(GENERATE(1U, 2U, 5U));
  std::vector<std::size_t> buffers(pipeline.window());
  for (const std::size_t items : {0U, 1U, 1000U, 3U}) {
    std::vector<std::size_t> expected(items);
    std::iota(expected.begin(), expected.end(), 0);
    std::vector<std::size_t> consumed;
    pipeline.run(
        items, [&](std::size_t item, std::size_t) { buffers[item % buffers.size()] = item; },
        [&](std::size_t item) { consumed.push_back(buffers[item % buffers.size()]); });
    CHECK(consumed == expected);
  }
}

TEST_CASE("the pipeline stands still when an exception leaves it") {
  Pipeline pipeline(4);
  std::atomic<int> busy = 0;
  std::atomic<std::size_t> produced = 0;
  const auto produce = [&](std::size_t, std::size_t) {
    ++busy;
    std::this_thread::yield();
    ++produced;
    --busy;
  };
  const auto consume = [](std::size_t item) {
    if (item == 50) throw std::runtime_error("enough");
  };
  CHECK_THROWS_WITH(pipeline.run(1000, produce, consume), "enough");
  CHECK(busy == 0);
  CHECK(produced <= 50 + pipeline.window());
}

TEST_CASE("the simulator's threads change no message, event or output, nor their order") {
  const std::string name = GENERATE("branching", "adaptive", "heartbeat");
  const topology::Graph graph = topology::random_regular(3000, 6, 1);
  JobOptions options{.cap_bits = GENERATE(16U, 300U), .record_messages = true};
  if (name == "heartbeat") options.algorithm_options = {{"rounds", 3}};
  testing::EventLog expected_list;
  const Checked expected =
      solve(graph, testing::algorithm(name), options, {.threads = 1}, {&expected_list});
  REQUIRE(expected.succeeded());
  REQUIRE(expected_list.messages.size() == expected.stats.messages);
  for (const std::uint32_t threads : {2U, 7U}) {
    CAPTURE(name, options.cap_bits, threads);
    testing::EventLog list;
    const Checked result =
        solve(graph, testing::algorithm(name), options, {.threads = threads}, {&list});
    CHECK(result.stats.transcript == expected.stats.transcript);
    CHECK((result.at_source == expected.at_source));
    CHECK((list.events == expected_list.events));
    CHECK((list.messages == expected_list.messages));
  }
}

/// From one ID on, every vertex throws or breaks the cap in its first step.
class Spoiler final : public VertexProgram {
 public:
  Spoiler(bool spoils, bool throws) : spoils_(spoils), throws_(throws) {}

  void step(Step& step) override {
    if (!spoils_) return;
    if (throws_) throw std::runtime_error("spoiled");
    Bits bits;
    bits.append(0, 17);
    step.send(Port{0}, bits);
  }

 private:
  bool spoils_;
  bool throws_;
};

TEST_CASE("of many vertices that fail in one round, the simulator names the lowest") {
  const bool throws = GENERATE(false, true);
  const auto spoil = [&](const VertexStart& start, std::unique_ptr<VertexProgram>) {
    return std::make_unique<Spoiler>(raw(start.id) >= 1500, throws);
  };
  const Checked result = solve(topology::cycle(5000), wrapped(testing::algorithm("flood"), spoil),
                               {.cap_bits = 16}, {.threads = GENERATE(1U, 4U)});
  CHECK(result.reason ==
        (throws ? "round 1: the program of vertex '1500' failed: spoiled"
                : "round 1: link '1500' -> '1499' carried 17 bits, above the cap of 16"));
}

TEST_CASE("what a failed run leaves does not depend on the simulator's threads") {
  const topology::Graph graph = topology::random_regular(6000, 4, 1);
  const JobOptions options{.faults = {.events = {{FaultEvent::Kind::oversize, "3", {700}}}}};
  const Checked expected = solve(graph, testing::algorithm("adaptive"), options, {.threads = 1});
  REQUIRE(expected.outcome == Outcome::model_violated);
  const Checked result =
      solve(graph, testing::algorithm("adaptive"), options, {.threads = GENERATE(2U, 8U)});
  CHECK(result.stats.transcript == expected.stats.transcript);
  CHECK((result.at_source == expected.at_source));
  // Vertices far behind the one that broke the cap have accepted colors in that round too.
  const auto is_late = [&](const topology::Edge& edge) {
    return edge.source > 5500 &&
           result.at_source[static_cast<std::size_t>(&edge - graph.edges.data())] !=
               topology::uncolored;
  };
  CHECK(std::ranges::any_of(graph.edges, is_late));
}

TEST_CASE("only the simulator takes a number of threads") {
  CHECK_THROWS_WITH(check_mode({.mode = Mode::pooled, .threads = 2}, {}),
                    "mode pooled cannot take a number of --threads; use --mode sim");
}

}  // namespace
}  // namespace chromesh::coordinator
