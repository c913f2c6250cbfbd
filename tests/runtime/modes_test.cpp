#include <sys/wait.h>

#include "chromesh/coordinator/engines/sockets/layout.hpp"
#include "chromesh/topology/generators.hpp"
#include "support/catch.hpp"
#include "support/event_log.hpp"
#include "support/programs.hpp"
#include "support/run.hpp"

namespace chromesh::coordinator {
namespace {

using testing::algorithm;
using testing::Checked;
using testing::EventLog;

constexpr std::array all_modes{Mode::sim, Mode::thread, Mode::pooled, Mode::process};

Checked run_in(Mode mode, const topology::Graph& graph, std::string_view name,
               const JobOptions& options = {}, const Observers& observers = {}) {
  const EngineOptions engine{
      .mode = mode, .daemon_command = {CHROMESH_BINARY_DIR "/tests/bin/chromesh-tester", "node"}};
  Checked result = testing::solve(graph, algorithm(name), options, engine, observers);
  REQUIRE(waitpid(-1, nullptr, WNOHANG) == -1);
  return result;
}

auto figures(const RunStats& stats) {
  return std::tie(stats.transcript, stats.rounds_exact, stats.active_rounds, stats.vertex_steps,
                  stats.messages, stats.bits, stats.max_message_bits, stats.events);
}

TEST_CASE("every mode gives the same transcript, coloring and events") {
  const topology::Graph cubic = topology::random_regular(24, 3, 1);
  const topology::ColoredGraph spider = topology::spider(2);
  const topology::Graph scattered = topology::numbered_graph(6, {{0, 4}, {4, 2}});
  const auto agree = [](const topology::Graph& graph, std::string_view name,
                        const JobOptions& options) {
    EventLog expected_log;
    const Checked expected = run_in(Mode::sim, graph, name, options, {&expected_log});
    REQUIRE(expected.succeeded());
    for (const Mode mode : {Mode::thread, Mode::pooled, Mode::process}) {
      CAPTURE(name, name_of(mode));
      EventLog log;
      const Checked result = run_in(mode, graph, name, options, {&log});
      CHECK(result.reason.empty());
      CHECK((figures(result.stats) == figures(expected.stats)));
      CHECK(result.at_source == expected.at_source);
      CHECK(result.at_target == expected.at_target);
      CHECK(log.events == expected_log.events);
    }
  };
  agree(topology::complete(13), "branching", {.algorithm_options = {{"search-depth", 1}}});
  agree(topology::torus(4, 6), "branching", {.cap_bits = 16, .algorithm_options = {{"colors", 4}}});
  agree(spider.graph, "branching", {.initial = spider.coloring});
  agree(topology::Graph{}, "branching", {});
  agree(cubic, "adaptive", {.cap_bits = 16, .id_seed = 5});
  agree(spider.graph, "vizing", {.initial = spider.coloring});
  agree(topology::cycle(5), "paper", {});
  agree(cubic, "heartbeat", {.cap_bits = max_cap_bits, .algorithm_options = {{"rounds", 5}}});
  agree(cubic, "flood", {});
  agree(scattered, "adaptive", {});
  agree(topology::Graph{}, "adaptive", {});
}

TEST_CASE("the coordinator stops a program that breaks the model, in every mode") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"too-much", "round 3: link '2' -> '1' carried 33 bits, above the cap of 32"},
      {"far-too-much", "round 3: link '2' -> '1' carried 100000 bits, above the cap of 32"},
      {"twice", "round 3: link '2' -> '1' carried a second message, of 2 bits"},
      {"no-link", "round 3: vertex '2' sent 1 bits on port 2, which is no link: its degree is 2"},
      {"wake-now", "round 3: vertex '2' asked to wake in round 3, which is not a later one"},
      {"long-output", "output 3 values for its 2 ports"}};
  std::map<std::string, std::vector<LoggedMessage>> traces;
  for (const Mode mode : all_modes) {
    for (const auto& [name, reason] : cases) {
      CAPTURE(name, name_of(mode));
      EventLog log;
      const Checked result =
          run_in(mode, topology::cycle(6), name, {.record_messages = true}, {&log});
      if (mode == Mode::sim) traces[name] = log.messages;
      CHECK(log.messages == traces.at(name));
      CHECK(result.outcome == Outcome::model_violated);
      CHECK_THAT(result.reason, Mentions(reason));
    }
    // Vertex 3 is asleep in round 2, and is woken for the fault.
    const FaultPlan oversize{.events = {{FaultEvent::Kind::oversize, "2", {3}}}};
    CHECK(run_in(mode, topology::cycle(6), "flood", {.faults = oversize}).reason ==
          "round 2: link '3' -> '2' carried 33 bits, above the cap of 32");
  }
}

TEST_CASE("a program's exception ends the run and names the vertex") {
  for (const Mode mode : all_modes) {
    CAPTURE(name_of(mode));
    const Checked result = run_in(mode, topology::cycle(6), "throws");
    CHECK(result.outcome == Outcome::program_failed);
    CHECK(result.reason == "round 3: the program of vertex '2' failed: an invariant broke");
    const Checked stillborn = run_in(mode, topology::path(2), "stillborn");
    CHECK(stillborn.outcome == Outcome::program_failed);
    CHECK_THAT(stillborn.reason, Mentions("failed: no script"));
  }
}

TEST_CASE("empty rounds are skipped and still count, beyond 2^64") {
  for (const Mode mode : all_modes) {
    const RunStats stats = run_in(mode, topology::path(5), "sleeper").stats;
    CHECK(stats.rounds_exact == "7" + std::string(29, '0') + "5");
    CHECK(stats.active_rounds == 3);
    CHECK(stats.vertex_steps == 5 + 1 + 1);
  }
}

TEST_CASE("events come by round, then by vertex, then as emitted") {
  EventLog log;
  const Checked result = run_in(Mode::pooled, topology::cycle(4), "flood", {}, {&log});
  std::vector<std::array<std::uint32_t, 7>> expected;
  for (const auto& [vertex, distance] : {std::pair{0U, 0U}, {1U, 1U}, {3U, 1U}, {2U, 2U}}) {
    expected.push_back({vertex, 0, distance, 1});
    expected.push_back({vertex, 0, distance, 2});
  }
  CHECK(log.events == expected);
  CHECK(result.stats.events == std::map<std::string, std::uint64_t>{{"reached", 8}, {"unused", 0}});
}

TEST_CASE("a round limit admits exactly the runs whose messages fit in it") {
  const auto heartbeat = [](Mode mode, const std::string& limit) {
    return run_in(mode, topology::cycle(3), "heartbeat",
                  {.algorithm_options = {{"rounds", 10}}, .max_rounds = limit});
  };
  for (const Mode mode : {Mode::sim, Mode::thread}) {
    CHECK(heartbeat(mode, "10").succeeded());
    const Checked cut = heartbeat(mode, "9");
    CHECK(cut.outcome == Outcome::round_limit);
    CHECK(cut.stats.rounds_exact == "9");
  }
  CHECK(run_in(Mode::sim, topology::path(2), "sleeper", {.max_rounds = std::string(30, '9')})
            .outcome == Outcome::round_limit);
}

TEST_CASE("a run cut at any round leaves a partial coloring that another run completes") {
  const topology::Graph graph = topology::complete(7);
  const Checked whole = run_in(Mode::sim, graph, "adaptive");
  for (std::uint64_t limit = 1; limit < std::stoull(whole.stats.rounds_exact); ++limit) {
    const Checked cut = run_in(Mode::sim, graph, "adaptive", {.max_rounds = std::to_string(limit)});
    REQUIRE(cut.outcome == Outcome::round_limit);
    REQUIRE(run_in(Mode::sim, graph, "adaptive", {.initial = cut.solution.coloring}).succeeded());
  }
}

TEST_CASE("outputs that are no coloring are caught") {
  const Checked clash = run_in(Mode::sim, topology::path(3), "all-zero");
  CHECK(clash.flaw == "edge '1' - '2' shares color 0 with another edge at '1'");
  CHECK(clash.solution.coloring == topology::Coloring{0, topology::uncolored});
  CHECK(run_in(Mode::sim, topology::path(2), "own-id").flaw ==
        "edge '0' - '1' has color 0 at one end and 1 at the other");
}

TEST_CASE("what overflows a hub's socket is sent again") {
  // One daemon steps all the leaves before it reads the hub's socket, which holds a few thousand.
  const topology::Graph star = topology::star(6000);
  JobOptions options{.algorithm_options = {{"rounds", 2}}};
  const Checked expected = run_in(Mode::sim, star, "heartbeat", options);
  const Checked result =
      testing::solve(star, algorithm("heartbeat"), options, {.mode = Mode::pooled, .daemons = 1});
  CHECK(result.stats.transcript == expected.stats.transcript);
  CHECK(result.stats.retransmissions > 0);
  CHECK(result.stats.retransmissions < 3 * result.stats.messages);
}

TEST_CASE("ports follow the neighbors' IDs, whatever the order of the edges") {
  topology::Graph graph = topology::random_gnm(200, 900, 3);
  const Network network(graph, {11});
  for (std::uint32_t id = 0; id < network.vertices(); ++id) {
    const std::span<const FarEnd> ends = network.far_ends(VertexId{id});
    REQUIRE(std::ranges::is_sorted(ends, {}, &FarEnd::vertex));
    for (const FarEnd& far : ends) {
      REQUIRE(raw(network.far_ends(far.vertex)[raw(far.port)].vertex) == id);
    }
  }
  const auto transcript = [&](std::optional<std::uint64_t> seed) {
    return run_in(Mode::sim, graph, "adaptive", {.id_seed = seed}).stats.transcript;
  };
  const std::string before = transcript({});
  std::ranges::reverse(graph.edges);
  for (topology::Edge& edge : graph.edges) std::swap(edge.source, edge.target);
  CHECK(transcript({}) == before);
  CHECK(transcript(1) != before);
}

TEST_CASE("a run is laid out within the descriptor limit, or says what to change") {
  const EngineOptions threads{.mode = Mode::thread, .daemon_command = {"node"}};
  CHECK(lay_out(threads, {}, 100, 1024).daemons_per_process == 0);
  CHECK(lay_out(threads, {}, 900, 1024).daemons_per_process == 141);
  CHECK_THROWS_WITH(lay_out(threads, {}, 1000, 1024),
                    Mentions("needs 1032 open descriptors, but the limit is 1024"));
  const EngineOptions pooled{.mode = Mode::pooled, .daemon_command = {"node"}};
  CHECK(lay_out(pooled, {}, 100'000, 1024).daemons == 102);
  CHECK(default_mode({}, {}, 4096, 20'000) == Mode::thread);
  CHECK(default_mode({}, {}, 4097, 20'000) == Mode::pooled);
  CHECK(default_mode({}, {}, 1000, 1024) == Mode::pooled);
}

}  // namespace
}  // namespace chromesh::coordinator
