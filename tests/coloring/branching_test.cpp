// The default algorithm. test::color() replays the chains of every run on a Board.
#include <algorithm>
#include <map>

#include "chromesh/node/coloring/branching/timetable.hpp"
#include "chromesh/node/program/links.hpp"
#include "hard_inputs.hpp"
#include "support/catch.hpp"
#include "trial.hpp"

using namespace chromesh;
using namespace chromesh::test;

namespace {

using Options = decltype(JobOptions::algorithm_options);

Trial branch(const topology::Graph& graph, const JobOptions& options = {}) {
  return color("branching", graph, options);
}

std::uint64_t rounds_of(const coordinator::RunStats& stats) {
  return std::stoull(stats.rounds_exact);
}

/// For graphs that are too dense to replay quickly. The run still verifies its coloring.
Checked verified(const topology::Graph& graph, const JobOptions& options = {}) {
  Checked result = solve(graph, algorithm("branching"), options);
  REQUIRE(result.succeeded());
  return result;
}

topology::Graph random_bipartite(std::mt19937_64& random) {
  const auto left = static_cast<std::uint32_t>(2 + random() % 40);
  const std::uint64_t degree = 1 + random() % std::min(left, 9U);
  std::set<std::pair<std::uint32_t, std::uint32_t>> pairs;
  for (std::uint64_t matching = 0; matching < degree; ++matching) {
    const std::uint64_t offset = random();
    for (std::uint32_t u = 0; u < left; ++u) {
      pairs.emplace(u, left + static_cast<std::uint32_t>((u + offset % left) % left));
    }
  }
  std::vector<topology::Edge> edges;
  edges.reserve(pairs.size());
  for (const auto& [u, v] : pairs) edges.push_back({u, v});
  return topology::numbered_graph(std::uint64_t{2} * left, edges);
}

}  // namespace

TEST_CASE("branching: random graphs with random partial colorings, palettes, options and caps") {
  const auto seed = GENERATE(range(0U, 400U));
  CAPTURE(seed);
  std::mt19937_64 random(seed);
  const auto graph = random_graph(random, seed % 2 == 0 ? 40 : 300, 20);
  Options options{{"step-length", 1 + random() % 12}, {"search-depth", 1 + random() % 8}};
  if (seed % 5 == 0) options["colors"] = graph.max_degree() + 1 + random() % 100;
  if (seed % 7 == 0) options["patience"] = random() % 6;
  const Trial trial =
      branch(graph, {.cap_bits = static_cast<std::uint32_t>(16 + random() % (seed % 3 * 50 + 4)),
                     .algorithm_options = options,
                     .initial = random_partial_coloring(graph, random, seed % 4 == 3 ? 30 : 100),
                     .id_seed = random()});
  CHECK(trial.largest_message_bits <= trial.cap_bits);
  CHECK(std::ranges::is_sorted(trial.chains, {}, &Chain::epoch));
}

TEST_CASE("branching: every rule that keeps concurrent chains apart fires, and the chains replay") {
  std::map<std::string, std::uint64_t> fired;
  std::uint64_t chains_with_fan_and_path = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    // Shallow searches leave many edges to Vizing's chains, whose fans then meet.
    const auto graph = seed % 3 == 0 ? topology::random_regular(60, 12, seed)
                                     : cliques(static_cast<std::uint32_t>(9 + seed % 8 * 2), 3);
    const Trial trial = branch(
        graph,
        {.algorithm_options = {{"search-depth", seed % 2 == 0 ? 1 : 31}},
         .initial = seed % 5 == 0 ? topology::Coloring{} : random_partial_coloring(graph, random),
         .id_seed = seed});
    for (const auto& [name, count] : trial.stats.events) fired[name] += count;
    for (const Chain& chain : trial.chains) {
      if (chain.steps[0].fan.size() > 1 && chain.steps[0].path.size() > 1) {
        ++chains_with_fan_and_path;
      }
    }
  }
  for (const char* rule :
       {"crossed_proposals", "revisits", "edge_conflicts", "color_conflicts", "stale_edges",
        "stale_colors", "barred_tokens", "refused_fans", "returned_paths"}) {
    CAPTURE(rule);
    CHECK(fired.at(rule) >= 5);
  }
  CHECK(chains_with_fan_and_path > 100);
  CHECK(fired.at("turns") == 0);
}

TEST_CASE("branching: a root that has the network to itself always colors its edge") {
  std::uint64_t turns = 0;
  std::uint64_t returned_paths = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    const bool tight = seed % 3 == 0;
    const auto graph = tight           ? random_bipartite(random)
                       : seed % 3 == 1 ? topology::complete(3 + seed % 13)
                                       : random_graph(random, 40, 8);
    JobOptions options{.cap_bits = seed % 2 == 0 ? 16U : 0U,
                       .algorithm_options = {{"patience", 0}},
                       .id_seed = seed};
    if (tight) options.algorithm_options["colors"] = graph.max_degree();
    const auto& events = branch(graph, options).stats.events;
    REQUIRE(events.at("turns") == events.at("committed_chains"));
    turns += events.at("turns");
    returned_paths += events.at("returned_paths");
  }
  CHECK(turns > 500);
  CHECK(returned_paths > 0);
}

TEST_CASE("branching: the timetable ends in turns that do not overlap") {
  const coloring::branching::Timetable timetable({50, 6, 64, {}});
  const std::uint32_t turn = timetable.patience();
  const std::uint64_t length = timetable.attempt(turn).end - timetable.attempt(turn).start;
  std::uint64_t free_from = timetable.greedy_end + timetable.attempt(turn - 1).end;
  for (std::uint32_t id = 0; id < 120; ++id) {
    const std::uint64_t begin =
        timetable.begin_of(turn, {VertexId{id % 50}, Port{}}, timetable.greedy_end, free_from);
    REQUIRE(begin == free_from + 1);
    REQUIRE(timetable.stage(begin) == "turns");
    free_from = begin + length - 1;
  }
  CHECK(timetable.path_hops(timetable.attempt(turn).reach) == 50);
}

TEST_CASE("branching: rounds and messages stay few as the degree grows") {
  const auto seed = GENERATE(1U, 2U);
  const auto [vertices, degree, most_rounds] = GENERATE(table<unsigned, unsigned, unsigned>(
      {{20'000, 3, 100}, {20'000, 8, 200}, {2000, 32, 450}, {1000, 64, 600}, {600, 256, 1600}}));
  CAPTURE(seed, degree);
  const auto graph = topology::random_regular(vertices, degree, seed);
  const auto stats = verified(graph).stats;
  CHECK(rounds_of(stats) <= most_rounds);
  CHECK(stats.messages <= 8 * graph.edges.size());
}

TEST_CASE("branching: complete graphs, also those that need every color") {
  CHECK(rounds_of(verified(topology::complete(400)).stats) <= 2000);
  CHECK(rounds_of(verified(topology::complete(401)).stats) <= 10'000);
}

TEST_CASE("branching: the worst inputs that we have found") {
  const auto seed = GENERATE(1U, 2U, 3U);
  CAPTURE(seed);
  CHECK(rounds_of(branch(cliques(33, 10), {.id_seed = seed}).stats) <= 2000);
  CHECK(rounds_of(verified(topology::random_regular(151, 140, seed)).stats) <= 3000);
  // A hub that offers the same few colors on all its open edges colors one of them at a time.
  CHECK(rounds_of(verified(hairy_clique(100, 300), {.id_seed = seed}).stats) <= 200);
  CHECK(rounds_of(verified(complete_bipartite(100, 2000), {.id_seed = seed}).stats) <= 200);
  // A frame has five rounds.
  CHECK(rounds_of(branch(cliques(33, 10), {.cap_bits = 16, .id_seed = seed}).stats) <= 10'000);

  for (const auto max_degree : {3U, 8U}) {
    const auto [graph, initial] = thicket(max_degree, 10);
    const Trial trial = branch(graph, {.initial = initial, .id_seed = seed});
    CHECK(rounds_of(trial.stats) <= 400);
    CHECK(trial.chain_stats.longest_chain <= 16);
    CHECK(trial.chain_stats.epochs > 10);
  }
}

TEST_CASE("branching: on the trap and the spider, the tails make no difference") {
  const auto seed = GENERATE(range(0U, 5U));
  for (const auto tail : {10U, 300U, 3000U}) {
    CAPTURE(seed, tail);
    for (const auto& [graph, initial] : {topology::trap(tail), topology::spider(tail)}) {
      const Trial trial = branch(graph, {.initial = initial, .id_seed = seed});
      CHECK(rounds_of(trial.stats) <= 200);
      CHECK(trial.stats.messages <= 200);
      CHECK(trial.chain_stats.longest_chain <= 6);
    }
  }
}

TEST_CASE("branching: a repair is silent but for the vertices that it needs") {
  const auto degree = GENERATE(3U, 4U, 8U);
  auto graph = topology::random_regular(10'000, degree, degree);
  const auto whole = solve(graph, algorithm("branching"), {}).solution.coloring;
  CHECK(verified(graph, {.initial = whole}).stats.messages == 0);

  // Two edges are crossed over, so that each new one has to find a color among full vertices.
  std::uint64_t shifted = 0;
  for (std::size_t edge = 0; edge < 12; ++edge) {
    CAPTURE(degree, edge);
    auto changed = graph;
    auto initial = whole;
    const std::size_t other = graph.edges.size() - 1 - 50 * edge;
    changed.edges[50 * edge].target = graph.edges[other].target;
    initial[50 * edge] = topology::uncolored;
    changed.edges.erase(changed.edges.begin() + static_cast<std::ptrdiff_t>(other));
    initial.erase(initial.begin() + static_cast<std::ptrdiff_t>(other));
    const Checked repair = verified(changed, {.initial = initial});
    CHECK(repair.stats.messages <= 200);
    CHECK(repair.solution.recolored_edges <= 6);
    shifted += repair.stats.events.at("committed_chains");
  }
  CHECK(shifted > 0);
}

TEST_CASE("branching: more colors buy fewer rounds") {
  const auto graph = topology::random_regular(1000, 32, 1);
  std::uint64_t before = std::numeric_limits<std::uint64_t>::max();
  for (const auto colors : {33U, 36U, 44U, 64U}) {
    CAPTURE(colors);
    const Checked result = verified(graph, {.algorithm_options = {{"colors", colors}}});
    const auto& stats = result.stats;
    CHECK(result.solution.palette == colors);
    CHECK(rounds_of(stats) < before);
    before = rounds_of(stats);
  }
  CHECK(verified(graph, {.algorithm_options = {{"colors", 4'000'000'000}}}).solution.colors <= 128);
}

TEST_CASE("branching: Δ colors do for a bipartite graph") {
  std::vector<topology::Graph> graphs{
      topology::path(2),       topology::cycle(500),       topology::star(40),
      topology::torus(20, 30), topology::hypercube(7),     topology::fat_tree(8),
      topology::heavy_hex(7),  complete_bipartite(64, 64), complete_bipartite(3, 50)};
  std::mt19937_64 random(1);
  while (graphs.size() < 150) graphs.push_back(random_bipartite(random));
  for (std::uint32_t seed = 0; seed < graphs.size(); ++seed) {
    CAPTURE(seed);
    const topology::Graph& graph = graphs[seed];
    const Trial trial = branch(graph, {.cap_bits = seed % 3 == 2 ? 16U : 0U,
                                       .algorithm_options = {{"colors", graph.max_degree()}},
                                       .id_seed = seed});
    REQUIRE(trial.solution.colors == graph.max_degree());
    REQUIRE(trial.stats.events.at("turns") == 0);
  }
}

TEST_CASE("branching: a palette or an option that cannot work is refused with the reason") {
  const auto with = [](const topology::Graph& graph, const Options& options) {
    branch(graph, {.algorithm_options = options});
  };
  CHECK_THROWS_WITH(
      with(topology::cycle(5), {{"colors", 2}}),
      Mentions("odd cycle of 5 edges: '0' - '1' - '2' - '3' - '4' - '0'; 3 colors") ||
          Mentions("odd cycle of 5 edges: '0' - '4' - '3' - '2' - '1' - '0'; 3 colors"));
  CHECK_THROWS_WITH(with(topology::cycle(1001), {{"colors", 2}}),
                    Mentions("odd cycle of 1001 edges") && Mentions(" - ... - '0'"));
  CHECK_THROWS_WITH(with(topology::petersen(), {{"colors", 2}}),
                    Mentions("--colors must be at least 3, as the largest degree is 3"));
  CHECK_THROWS_WITH(with(topology::numbered_graph(2), {{"colors", 0}}), Mentions("at least 1"));
  CHECK_THROWS_WITH(with(topology::petersen(), {{"colors", std::uint64_t{1} << 32}}),
                    Mentions("--colors must be below"));
  CHECK_THROWS_WITH(with(topology::petersen(), {{"search-depth", 32}}),
                    Mentions("search-depth must be from 1 to 31, not 32"));
}

TEST_CASE("branching: --step-length bounds the first paths") {
  const auto graph = topology::torus(30, 30);
  const auto longest_of_first_paths = [&](std::uint64_t length) {
    const Options options{{"colors", 4}, {"search-depth", 1}, {"step-length", length}};
    std::size_t longest = 0;
    for (const Chain& chain : branch(graph, {.algorithm_options = options}).chains) {
      if (chain.epoch <= 5) longest = std::max(longest, chain.steps[0].path.size() - 1);
    }
    return longest;
  };
  CHECK(longest_of_first_paths(4) == 4);
  CHECK(longest_of_first_paths(40) > 20);
}

TEST_CASE("branching: a run that is stopped in any round of its chains has as many edges colored") {
  const auto cap_bits = GENERATE(16U, 64U);
  std::mt19937_64 random(cap_bits);
  const auto graph = topology::random_regular(200, 6, cap_bits);
  JobOptions options{.cap_bits = cap_bits, .initial = random_partial_coloring(graph, random)};
  const std::uint64_t last = rounds_of(verified(graph, options).stats);
  auto open = static_cast<std::uint64_t>(std::ranges::count(options.initial, topology::uncolored));
  for (std::uint64_t round = 1; round <= last; ++round) {
    CAPTURE(cap_bits, round);
    options.max_rounds = std::to_string(round);
    const auto part = solve(graph, algorithm("branching"), options).solution;
    REQUIRE(part.uncolored_edges <= open);
    open = part.uncolored_edges;
  }
  CHECK(open == 0);
}

TEST_CASE("branching: it recovers from the loss of any record but a commit") {
  using coloring::branching::Tag;
  const Tag tag = GENERATE(Tag::propose, Tag::reject, Tag::token, Tag::ask, Tag::offer, Tag::follow,
                           Tag::reserve, Tag::claim);
  std::uint64_t lost = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(raw(tag), seed);
    std::uint64_t seen = 0;
    const auto loses = [&](VertexId /*receiver*/, std::uint64_t /*sent*/, const Message& message) {
      const auto kind =
          message.bits.read(Reassembler::header_bits, coloring::branching::Widths::tag);
      return kind == raw(tag) && seen++ == seed % 8;
    };
    const auto result = solve(
        topology::random_regular(30, 8, seed), lossy("branching", loses),
        {.cap_bits = 64, .algorithm_options = {{"search-depth", 1 + seed % 2}}}, {.threads = 1});
    REQUIRE(result.succeeded());
    if (seen > seed % 8) ++lost;
  }
  CHECK(lost >= 10);
}

TEST_CASE("branching: under heavy loss it keeps to the model, and each vertex's colors differ") {
  const auto seed = GENERATE(range(0U, 60U));
  CAPTURE(seed);
  std::mt19937_64 random(seed);
  std::uint64_t lost = 0;
  const auto loses = [&](VertexId /*receiver*/, std::uint64_t /*sent*/,
                         const Message& /*message*/) { return random() % 10 == 0 && ++lost > 0; };
  const auto graph = topology::random_regular(30, 4 + seed % 10, seed);
  const auto result = solve(graph, lossy("branching", loses),
                            {.cap_bits = 16 + seed,
                             .algorithm_options = {{"search-depth", 1 + seed % 5}},
                             .max_active_rounds = 3000},
                            {.threads = 1});
  REQUIRE(lost > 0);
  REQUIRE((result.outcome == coordinator::Outcome::finished ||
           result.outcome == coordinator::Outcome::round_limit));
  std::set<std::pair<std::uint32_t, std::uint32_t>> used;
  for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) {
    for (const auto& end : {std::pair(graph.edges[edge].source, result.at_source[edge]),
                            std::pair(graph.edges[edge].target, result.at_target[edge])}) {
      REQUIRE((end.second == topology::uncolored || used.insert(end).second));
    }
  }
}
