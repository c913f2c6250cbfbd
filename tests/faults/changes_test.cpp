#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <sstream>

#include "chromesh/coordinator/tools/report/stats.hpp"
#include "chromesh/topology/generators.hpp"
#include "faults/churn.hpp"
#include "faults/plans.hpp"
#include "faults/schedule.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"

namespace chromesh::testing {
namespace {

using namespace coordinator;

/// All that a run writes.
struct Written {
  Written(const topology::Graph& graph, const JobOptions& options,
          const EngineOptions& engine = {.threads = 1},
          const AlgorithmEntry& entry = algorithm("branching")) {
    Job job(graph, entry, options);
    const auto problem = problem_for(job);
    std::ostringstream lines;
    problem->log_changes(lines);
    Observer nobody;
    result = run(job, *problem, engine, nobody);
    std::ostringstream out;
    problem->write(out, Problem::View::by_edge, topology::Format::csv, result);
    chains = lines.str();
    csv = out.str();
    stats = stats_of({job, *problem, result});
  }

  RunResult result;
  std::string chains;
  std::string csv;
  Json stats;
};

JobOptions draw_options(const topology::Graph& graph, std::uint64_t seed, std::mt19937_64& random) {
  JobOptions options;
  if (random() % 3 == 0) options.cap_bits = 16;
  if (random() % 3 == 0) options.id_bits = 5 + static_cast<std::uint32_t>(random() % 28);
  if (random() % 3 == 0) options.port_seed = seed;
  if (random() % 6 == 0) options.assumed_vertices = graph.vertices();
  // These make long chains and fans, which changes can then hit.
  if (random() % 2 == 0) options.algorithm_options["search-depth"] = 1;
  if (random() % 8 == 0) options.algorithm_options["patience"] = 3;
  return options;
}

TEST_CASE(
    "changes at any moment end in a coloring of the final graph, and chains that replay to it",
    "[schedules]") {
  const std::uint64_t first = from_environment("CHROMESH_FIRST_SEED", 1);
  const std::uint64_t seeds = from_environment("CHROMESH_SCHEDULES", 500);
  std::map<std::string, std::uint64_t> seen;
  for (std::uint64_t seed = first; seed < first + seeds; ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    const auto degree = static_cast<std::uint32_t>(3 + random() % 4);
    const topology::Graph graph = topology::random_regular(2 * (4 + random() % 8), degree, seed);
    JobOptions options = draw_options(graph, seed, random);
    Churn churn(graph, seed);
    const std::uint64_t pace = (options.cap_bits == 16 ? 3 : 1) * (2 + random() % 12);
    const std::size_t most_degree = degree + (random() % 3 == 0 ? 2 : 0);
    for (std::uint64_t round = 1 + random() % 20, left = 60; left > 0;
         --left, round += random() % pace)
      churn.draw(round, most_degree);
    options.faults = plan_of(graph, churn.plan());

    const Written sim(graph, options);
    INFO(sim.result.why_not());
    REQUIRE(sim.result.succeeded());
    const NamedColoring coloring = coloring_in(sim.csv);
    std::set<NamedEdge> edges;
    std::map<std::string, int> degrees;
    int most = 0;
    int highest = 0;
    for (const auto& [edge, color] : coloring) {
      edges.insert(edge);
      most = std::max({most, ++degrees[edge.first], ++degrees[edge.second]});
      highest = std::max(highest, color < 0 ? 1000 : color);
    }
    REQUIRE(edges == churn.edges());
    REQUIRE(highest <= most);

    REQUIRE(replay(graph, sim.chains) == coloring);
    for (const auto& [name, times] : sim.result.stats.events) seen[name] += times;
    seen["restarts"] += sim.stats["program_restarts"].get<std::uint64_t>();
    if (sim.stats["program_restarts"] == 0 && sim.chains.find("recolored") != std::string::npos)
      ++seen["cut chains"];

    if (seed % 5 != 0) continue;
    const Written daemons(
        graph, options,
        {.mode = Mode::virtual_time, .daemons = static_cast<std::uint32_t>(random() % 4)});
    REQUIRE(daemons.result.stats.transcript == sim.result.stats.transcript);
    REQUIRE(daemons.chains == sim.chains);
    REQUIRE(daemons.stats["changes"] == sim.stats["changes"]);
    REQUIRE(daemons.stats["vertex_steps"] == sim.stats["vertex_steps"]);
  }
  if (seeds < 500) return;
  for (const char* name :
       {"restarts", "cut chains", "disputed_colors", "returned_paths", "turns"}) {
    CAPTURE(name);
    CHECK(seen[name] > 0);
  }
}

/// Writes down all that it is told, and says its ID on every port that comes.
class Diarist final : public Algorithm {
 public:
  Diarist(const Parameters& parameters, std::vector<std::string>& diary)
      : parameters_(parameters), diary_(diary) {}

  bool takes_changes() const override { return true; }
  std::unique_ptr<VertexProgram> start(const VertexStart& vertex) const override {
    diary_.at(raw(vertex.id)) +=
        fmt::format("start(n={} max={} degree={}{}) ", parameters_.vertices, parameters_.max_degree,
                    vertex.degree, parameters_.restarted ? " again" : "");
    return std::make_unique<Program>(vertex.id, diary_[raw(vertex.id)]);
  }

 private:
  struct Program final : VertexProgram {
    Program(VertexId id, std::string& diary) : id(id), diary(diary) {}
    void step(Step& step) override {
      diary += fmt::format("{}:", step.round().tick);
      for (const auto& [port, up, input] : step.changes()) {
        diary += fmt::format("{}{}", up ? '+' : '-', raw(port));
        Bits bits;
        bits.append(raw(id), 8);
        if (up || step.round().tick == 666) step.send(port, bits);
      }
      for (const auto& [port, bits] : step.inbox())
        diary += fmt::format("[{} on {}]", bits.read(0, 8), raw(port));
      diary += ' ';
    }
    VertexId id;
    std::string& diary;
  };

  Parameters parameters_;
  std::vector<std::string>& diary_;
};

AlgorithmEntry diarist(std::vector<std::string>& diary) {
  return {"diarist", "", {}, [&](const Parameters& parameters) {
            return std::make_unique<Diarist>(parameters, diary);
          }};
}

TEST_CASE("only the ends of a link hear of it, as a port, and nothing tells of what is to come") {
  const topology::Graph graph = topology::path(4);
  std::vector<std::string> diary(5);
  const Written run(graph, {.faults = plan_of(graph, R"(events:
    - {round: 10, link_down: [0, 1]}
    - {round: 20, join: x, to: [1, 3]}
    - {round: 21, link_down: [x, 3]}
    - {round: 30, link_up: [0, 2]})")},
                    {.mode = GENERATE(Mode::sim, Mode::virtual_time)}, diarist(diary));
  CHECK(diary[0] == "start(n=5 max=2 degree=1) 1: 10:-0 start(n=5 max=3 degree=1 again) 1: ");
  CHECK(diary[1] ==
        "start(n=5 max=2 degree=2) 1: 10:-0 20:+0 21:[4 on 0] start(n=5 max=3 degree=2 again) 1: ");
  CHECK(diary[2] == "start(n=5 max=2 degree=2) 1: start(n=5 max=3 degree=3 again) 1: ");
  CHECK(diary[3] == "start(n=5 max=2 degree=1) 1: 20:+1 21:-1 start(n=5 max=3 degree=1 again) 1: ");
  CHECK(diary[4] ==
        "start(n=5 max=2 degree=0) 20:+0+1 21:-1[1 on 0] start(n=5 max=3 degree=1 again) 1: ");
  CHECK(run.stats["program_restarts"] == 1);
  CHECK(run.stats["changes"][1]["messages"] == 4);
  CHECK(run.stats["changes"][1]["repair_rounds"] == 1);
  CHECK(run.stats["changes"][3]["restarted"] == true);
}

TEST_CASE("a message on a port whose link has gone violates the model") {
  const topology::Graph graph = topology::path(3);
  std::vector<std::string> diary(3);
  const Written run(graph, {.faults = plan_of(graph, "events: [{round: 666, link_down: [1, 2]}]")},
                    {.mode = GENERATE(Mode::sim, Mode::virtual_time)}, diarist(diary));
  CHECK(run.result.outcome == Outcome::model_violated);
  CHECK(run.result.reason == "round 666: vertex '1' sent 8 bits on port 1, which has no link now");
}

TEST_CASE("a repair's stats give its messages, its recolored edges and their reach") {
  // The new edge 2 - 3 finds no color that both its ends have to spare.
  const topology::Graph graph{{"0", "1", "2", "3", "4", "5", "6", "7", "8"},
                              {{0, 2}, {1, 2}, {3, 4}, {3, 5}, {6, 0}, {7, 0}, {8, 1}}};
  const Written run(graph, {.initial = {0, 1, 2, 3, 1, 2, 0},
                            .faults = plan_of(graph, "events: [{round: 99, link_up: [2, 3]}]")});
  REQUIRE(run.result.succeeded());
  const Json& change = run.stats["changes"][0];
  CHECK(change["round"] == 99);
  CHECK(change["kind"] == "link_up");
  CHECK(change["messages"] == run.stats["messages"]);
  CHECK(change["repair_rounds"] == std::stoi(run.result.stats.rounds_exact) - 98);
  CHECK(change["recolored_edges"] == 1);
  CHECK(run.stats["recolored_edges"] == 1);
  CHECK(change["reach"] == 1);
  CHECK(run.stats["edges"] == 8);
}

TEST_CASE("a palette that was asked for stays when the degree falls, and must do when it rises") {
  const topology::Graph graph = topology::complete(5);
  const FaultPlan falling = plan_of(graph, "events: [{round: 500, leave: 4}]");
  CHECK(Written(graph, {.faults = falling}).stats["palette"] == 4);
  CHECK(Written(graph, {.faults = falling, .assumed_degree = 4}).stats["program_restarts"] == 0);
  CHECK(Written(graph, {.algorithm_options = {{"colors", 6}}, .faults = falling})
            .stats["program_restarts"] == 0);
  const FaultPlan rising =
      plan_of(graph, "events: [{round: 7, join: a, to: [0]}, {round: 9, join: b, to: [0]}]");
  CHECK_THROWS_WITH(Written(graph, {.algorithm_options = {{"colors", 5}}, .faults = rising}),
                    Mentions("after the changes of round 9: --colors must be at least 6"));
  CHECK_THROWS_WITH(Written(graph, {.faults = rising}, {}, algorithm("adaptive")),
                    Mentions("adaptive cannot follow a network that changes"));
}

TEST_CASE("a change is checked against the graph as it will be in its round") {
  const auto [events, cause] = GENERATE(table<std::string, std::string>(
      {{"{round: 5, link_down: [0, 2]}", "has no link between '0' and '2' in round 5"},
       {"{round: 5, link_up: [1, 0]}", "already has a link between '1' and '0'"},
       {"{round: 9, link_down: [0, 1]}, {round: 5, leave: 1}", "no vertex '1' in round 9"},
       {"{round: 5, link_up: [0, x]}, {round: 6, join: x}", "no vertex 'x' in round 5"},
       {"{round: 5, join: 2}", "'2' is already there"},
       {"{round: 5, join: x, to: [0, 0]}", "already has a link"},
       {"{round: 5, join: x, to: x}", "two different vertices"},
       {"{round: 5, join: ' '}", "cannot be the name"},
       {"{round: 5, leave: 0, to: [1]}", "'to'"},
       {"{round: 5, leave: 0, crash: 1}", "'crash'"},
       {"{round: 0, leave: 0}", "from 1 to"},
       {"{link_down: 0}", "no 'round'"}}));
  CHECK_THROWS_WITH(plan_of(topology::path(3), "events: [" + events + "]"),
                    Mentions("faults.yaml:1") && Mentions(cause));
}

struct Lossy : Written {
  Lossy(const topology::Graph& graph, std::string_view yaml, std::uint32_t daemons = 0)
      : Written(graph, {.faults = plan_of(graph, yaml), .continue_on_loss = true},
                {.mode = Mode::virtual_time, .daemons = daemons}) {}
};

TEST_CASE("a link that stays silent leaves the graph, and the rest is colored") {
  const topology::Graph graph = topology::complete(6);
  const Lossy run(graph, "links: [{between: [0, 1], drop: 1}]", GENERATE(0U, 1U, 2U));
  REQUIRE(run.result.succeeded());
  CHECK(run.stats["lost"].dump() == R"({"daemons":[],"vertices":[],"links":[["0","1"]]})");
  CHECK(coloring_in(run.csv).size() == 14);
  CHECK(replay(graph, run.chains) == coloring_in(run.csv));
  CHECK(run.result.stats.late_messages == 0);
}

TEST_CASE("a graph that is split for good is colored in its parts") {
  const Lossy run(topology::complete(6), "events: [{round: 1, partition: [0, 1, 2]}]",
                  GENERATE(0U, 2U));
  REQUIRE(run.result.succeeded());
  CHECK(run.stats["lost"]["links"].size() == 9);
  CHECK(coloring_in(run.csv).size() == 6);
  CHECK(run.stats["palette"] == 3);
}

TEST_CASE("a daemon that is dead, or paused for too long, leaves with its vertices") {
  const std::string event =
      GENERATE("crash: 0, restart: false", "pause: 0", "pause: 0, for_ms: 40000");
  const Lossy run(topology::complete(6),
                  "events: [{round: 1, " + event +
                      "}, {round: 900, link_down: [0, 1]}, {round: 900, link_down: [2, 1]}]");
  REQUIRE(run.result.succeeded());
  CHECK(run.stats["lost"]["daemons"] == Json::array({0}));
  CHECK(run.stats["lost"]["vertices"] == Json::array({"0"}));
  CHECK(coloring_in(run.csv).size() == 9);
  CHECK(run.stats["palette"] == 5);
  CHECK(run.stats["changes"].size() == 2);
}

TEST_CASE("a link that is down when its vertex is lost stays down, and does not count as lost") {
  const Lossy run(topology::complete(4),
                  "events: [{round: 900, link_down: [0, 1]}, {round: 901, link_up: [0, 1]}, "
                  "{round: 900, crash: 1, restart: false}]");
  REQUIRE(run.result.succeeded());
  CHECK(run.stats["lost"].dump() ==
        R"({"daemons":[1],"vertices":["1"],"links":[["1","2"],["1","3"]]})");
  CHECK(coloring_in(run.csv).size() == 3);
  CHECK(run.stats["changes"].size() == 2);
}

TEST_CASE("a run whose last daemon is lost ends") {
  const Lossy run(topology::complete(4), "events: [{round: 1, crash: 0, restart: false}]", 1);
  CHECK(run.result.outcome == Outcome::stalled);
  CHECK_THAT(run.result.reason, Mentions("crashed with no restart"));
}

TEST_CASE("changes are masked from kills and resumes like any other round", "[schedules]") {
  const std::uint64_t first = from_environment("CHROMESH_FIRST_SEED", 1);
  for (std::uint64_t seed = first; seed < first + from_environment("CHROMESH_SCHEDULES", 150);
       ++seed) {
    CAPTURE(seed);
    Schedule schedule(seed, seed % 8 == 0 ? "heartbeat" : "branching");
    Churn churn(schedule.graph, seed);
    for (std::uint64_t round = 1; round < 60; round += 1 + round % 7) churn.draw(round, 7);
    const FaultPlan changes = plan_of(schedule.graph, churn.plan());
    schedule.change(changes);
    const CleanRun& clean = schedule.clean();
    schedule.run([&](const ClusterRun& faulty) {
      REQUIRE(faulty.result.succeeded());
      REQUIRE(faulty.result.stats.transcript == clean.result.stats.transcript);
      REQUIRE(faulty.result.at_source == clean.result.at_source);
      REQUIRE(faulty.log.events == clean.events);
      REQUIRE(faulty.result.stats.vertex_steps == clean.result.stats.vertex_steps);
    });
  }
}

TEST_CASE("losses amid kills and resumes leave a coloring of all that was not lost",
          "[schedules]") {
  const std::uint64_t first = from_environment("CHROMESH_FIRST_SEED", 1);
  const std::uint64_t seeds = from_environment("CHROMESH_SCHEDULES", 200);
  std::uint64_t lost_daemons = 0;
  std::uint64_t lost_links = 0;
  for (std::uint64_t seed = first; seed < first + seeds; ++seed) {
    CAPTURE(seed);
    Schedule schedule(seed, "branching");
    JobOptions& options = schedule.options;
    options.continue_on_loss = true;
    const topology::Edge dead = schedule.graph.edges.back();
    options.faults.links.push_back({.between = dead, .one_way = seed % 4 == 0, .drop = 1});
    const bool may_lose_daemon = schedule.daemons > 1 && seed % 2 == 1;
    if (may_lose_daemon) {
      const std::vector<std::string>& rounds = schedule.clean().rounds;
      options.faults.events.push_back(
          {.kind = seed % 4 == 1 ? FaultEvent::Kind::crash : FaultEvent::Kind::pause,
           .round = rounds[seed % rounds.size()],
           .vertices = {0},
           .restart = false});
    }
    schedule.adversity.fixed_seats = true;
    const ClusterRun run =
        run_cluster(schedule.graph, algorithm("branching"), options, schedule.daemons,
                    schedule.adversity, std::chrono::seconds(20));
    INFO(run.result.why_not());
    REQUIRE(run.result.succeeded());
    REQUIRE(run.result.stats.lost_daemons.size() <= (may_lose_daemon ? 1 : 0));
    lost_daemons += run.result.stats.lost_daemons.size();
    for (std::size_t edge = 0; edge < schedule.graph.edges.size(); ++edge) {
      const auto [source, target] = schedule.graph.edges[edge];
      if (run.result.solution.coloring[edge] != topology::uncolored || !run.result.heard[source] ||
          !run.result.heard[target])
        continue;
      REQUIRE(schedule.graph.edges[edge] == dead);
      ++lost_links;
    }
  }
  if (seeds < 200) return;
  CHECK(lost_daemons > seeds / 5);
  CHECK(lost_links > seeds / 2);
}

}  // namespace
}  // namespace chromesh::testing
