#include <algorithm>
#include <cmath>
#include <random>
#include <set>
#include <sstream>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/bipartite.hpp"
#include "chromesh/topology/generators.hpp"
#include "chromesh/topology/verifier.hpp"
#include "chromesh/topology/write.hpp"
#include "reading.hpp"
#include "support/catch.hpp"

using namespace chromesh;
using namespace chromesh::topology;
using testing::sketch;

namespace {

/// Vertices, edges, least and greatest degree.
using Figures = std::vector<std::size_t>;

std::set<std::uint64_t> edge_set(const Graph& graph) {
  std::set<std::uint64_t> keys;
  for (const Edge& edge : graph.edges) {
    if (edge.source != edge.target) keys.insert(undirected_key(edge));
  }
  return keys;
}

Figures figures(const Graph& graph) {
  REQUIRE(edge_set(graph).size() == graph.edges.size());
  std::vector<std::size_t> degrees(graph.names.size());
  for (const Edge& edge : graph.edges) {
    ++degrees.at(edge.source);
    ++degrees.at(edge.target);
  }
  return {degrees.size(), graph.edges.size(), std::ranges::min(degrees), graph.max_degree()};
}

/// By backtracking; `used` has a bit for each color at each vertex.
bool takes_three_colors(const Graph& graph, std::vector<unsigned>& used, std::size_t next = 0) {
  if (next == graph.edges.size()) return true;
  const auto [u, v] = graph.edges[next];
  for (const unsigned bit : {1U, 2U, 4U}) {
    if (((used[u] | used[v]) & bit) != 0) continue;
    used[u] ^= bit;
    used[v] ^= bit;
    if (takes_three_colors(graph, used, next + 1)) return true;
    used[u] ^= bit;
    used[v] ^= bit;
  }
  return false;
}

bool takes_three_colors(const Graph& graph) {
  std::vector<unsigned> used(graph.names.size());
  return takes_three_colors(graph, used);
}

/// The edges of the path from `vertex` whose colors are `first`, `second`, `first`, ...
std::size_t alternating_edges(const ColoredGraph& web, std::uint32_t vertex, std::uint32_t first,
                              std::uint32_t second) {
  for (std::size_t e = 0; e < web.coloring.size(); ++e) {
    const auto [u, v] = web.graph.edges[e];
    if (web.coloring[e] != first || (u != vertex && v != vertex)) continue;
    return 1 + alternating_edges(web, u == vertex ? v : u, second, first);
  }
  return 0;
}

/// Distinct names, in natural order, made of whatever has a meaning in one of the formats.
std::vector<std::string> awkward_names(std::size_t count, std::mt19937_64& random) {
  static const std::vector<std::string> parts = {
      "a",      "B",      "0",  "7",  "12", "007", " ",   "\t", "\n",    ",", ";",     "|",
      "\"",     "'",      "\\", "#",  "%",  "=",   "+",   "-",  "@",     "&", "<",     ">",
      "{",      "}",      "(",  ")",  "[",  "]",   ":",   ".",  "--",    "/", "&amp;", "null",
      "source", "target", "é",  "😀", "*",  "~",   "\\N", "e",  "\u00a0"};
  std::set<std::string> names;
  while (names.size() < count) {
    std::string name;
    for (auto length = 1 + random() % 4; length > 0; --length)
      name += parts[random() % parts.size()];
    if (!trim(name).empty()) names.emplace(trim(name));
  }
  std::vector<std::string> sorted(names.begin(), names.end());
  std::ranges::sort(sorted, natural_less);
  return sorted;
}

Graph shuffled_graph(std::mt19937_64& random) {
  const std::uint64_t most = random() % 4 == 0 ? 70 : 17;
  const std::uint64_t vertices = 1 + random() % most;
  const std::uint64_t edges = random() % (vertices * (vertices - 1) / 2 + 1) % 90;
  Graph graph = random_gnm(vertices, edges, random());
  std::ranges::shuffle(graph.edges, random);
  for (Edge& edge : graph.edges) {
    if (random() % 2 == 0) std::swap(edge.source, edge.target);
  }
  return graph;
}

std::string path_for(Format format) { return "written." + std::string(usual_extension(format)); }

}  // namespace

TEST_CASE("natural order") {
  const std::vector<std::string> sorted = {"0",
                                           "007",
                                           "7",
                                           "7a",
                                           "10",
                                           "98765432109876543210",
                                           "98765432109876543211",
                                           "-1",
                                           "B",
                                           "a",
                                           "a02",
                                           "a2",
                                           "a2b",
                                           "a10",
                                           "a!",
                                           "ab",
                                           "abcdefgh9",
                                           "abcdefgh10",
                                           "é"};
  std::string text;
  for (std::size_t i = sorted.size(); i-- > 0;) {
    text += sorted[i] + "\n";
    for (std::size_t j = 0; j < sorted.size(); ++j)
      CHECK(natural_less(sorted[i], sorted[j]) == (i < j));
  }
  CHECK(read_graph({"g.adjlist", text}).graph.names == sorted);
}

TEST_CASE("the fixed families") {
  CHECK(figures(path(1)) == Figures{1, 0, 0, 0});
  CHECK(sketch(path(3)) == "0~1 | 1~2");
  CHECK(figures(cycle(7)) == Figures{7, 7, 2, 2});
  CHECK(figures(star(9)) == Figures{10, 9, 1, 9});
  CHECK(figures(grid(3, 4)) == Figures{12, 17, 2, 4});
  CHECK(figures(torus(3, 4)) == Figures{12, 24, 4, 4});
  CHECK(figures(hypercube(5)) == Figures{32, 80, 5, 5});
  CHECK(figures(complete(6)) == Figures{6, 15, 5, 5});
  CHECK(figures(petersen()) == Figures{10, 15, 3, 3});
  CHECK(figures(flower_snark(5)) == Figures{20, 30, 3, 3});

  CHECK(takes_three_colors(hypercube(3)));
  CHECK_FALSE(takes_three_colors(petersen()));
  CHECK_FALSE(takes_three_colors(flower_snark(5)));
}

TEST_CASE("the random families, from empty to complete") {
  for (std::size_t n = 1; n <= 14; ++n) {
    for (std::size_t d = 0; d < n; ++d) {
      CAPTURE(n, d);
      if (n * d % 2 == 0)
        CHECK(figures(random_regular(n, d, n + d)) == Figures{n, n * d / 2, d, d});
      CHECK(figures(random_gnm(n, n * d / 2, n + d))[1] == n * d / 2);
      if (d > 0) CHECK(figures(preferential_attachment(n, d, n + d))[1] == (n - d) * d);
    }
  }
  CHECK(preferential_attachment(2000, 2, 1).max_degree() >
        3 * random_gnm(2000, 4000, 1).max_degree());
}

TEST_CASE("a seed names one graph for good") {
  CHECK(sketch(random_regular(8, 2, 1)) == "0~3 | 0~7 | 1~5 | 1~6 | 2~4 | 2~5 | 3~6 | 4~7");
  CHECK(sketch(random_gnm(6, 5, 1)) == "0~2 | 0~3 | 2~3 | 2~4 | 2~5 | 1");
  CHECK(sketch(preferential_attachment(6, 2, 1)) ==
        "0~1 | 0~2 | 0~3 | 1~3 | 0~4 | 1~4 | 0~5 | 4~5");
  CHECK(random_regular(50, 3, 1).edges != random_regular(50, 3, 2).edges);
}

TEST_CASE("sizes that name no graph, or too large a one, are refused") {
  constexpr std::uint64_t huge = UINT64_MAX;
  CHECK_THROWS_AS(cycle(2), InputError);
  CHECK_THROWS_AS(torus(2, 5), InputError);
  CHECK_THROWS_AS(flower_snark(4), InputError);
  CHECK_THROWS_AS(random_regular(5, 3, 1), InputError);
  CHECK_THROWS_AS(random_gnm(4, 7, 1), InputError);
  CHECK_THROWS_AS(star(huge), InputError);
  CHECK_THROWS_AS(grid(huge / 2 + 1, 2), InputError);
  CHECK_THROWS_AS(hypercube(64), InputError);
  CHECK_THROWS_AS(complete(20'000), InputError);
  CHECK_THROWS_AS(spider(huge), InputError);
  for (const std::uint64_t size : {std::uint64_t{0}, std::uint64_t{1} << 32, huge - 1, huge}) {
    CHECK_THROWS_AS(fat_tree(size), InputError);
    CHECK_THROWS_AS(heavy_hex(size), InputError);
    CHECK_THROWS_AS(trap(size), InputError);
  }
  CHECK_THROWS_AS(fat_tree(430), InputError);
  CHECK_THROWS_AS(heavy_hex(2829), InputError);
}

TEST_CASE("in a fat tree every switch has k links, and every core switch reaches every pod") {
  for (std::size_t k = 2; k <= 12; k += 2) {
    CAPTURE(k);
    const Graph tree = fat_tree(k);
    const std::size_t cores = k * k / 4;
    const std::size_t hosts = k * cores;
    CHECK(figures(tree) == Figures{5 * cores + hosts, 3 * hosts, 1, k});
    CHECK(bipartition(tree).odd_cycle.empty());
    CHECK(tree.positions.size() == tree.names.size());
    const auto pod = [&](std::size_t v) { return (v - cores) % (2 * cores) / (k / 2); };
    std::vector<std::size_t> degrees(tree.names.size());
    std::set<std::pair<std::size_t, std::size_t>> uplinks;
    for (const auto [upper, lower] : tree.edges) {
      ++degrees[upper];
      ++degrees[lower];
      if (upper < cores) {
        uplinks.emplace(upper, pod(lower));
      } else if (lower < 5 * cores) {
        CHECK(pod(upper) == pod(lower));
      }
    }
    CHECK(uplinks.size() == cores * k);
    std::vector<std::size_t> expected(5 * cores, k);
    expected.resize(degrees.size(), 1);
    CHECK(degrees == expected);
  }
}

TEST_CASE("the heavy-hex lattice is rustworkx's, drawn with edges of length one") {
  CHECK(figures(heavy_hex(1)) == Figures{1, 0, 0, 0});
  const std::vector<Edge> published = {
      {0, 13}, {1, 13}, {1, 14}, {2, 14}, {3, 15}, {4, 15}, {4, 16},  {5, 16},  {6, 17},  {7, 17},
      {7, 18}, {8, 18}, {0, 9},  {3, 9},  {5, 12}, {8, 12}, {10, 14}, {10, 16}, {11, 15}, {11, 17}};
  CHECK(edge_set(heavy_hex(3)) == edge_set(numbered_graph(19, published)));
  for (std::size_t d = 3; d <= 11; d += 2) {
    CAPTURE(d);
    const Graph lattice = heavy_hex(d);
    CHECK(figures(lattice) == Figures{(5 * d * d - 2 * d - 1) / 2, 3 * d * d - 2 * d - 1, 1, 3});
    CHECK(bipartition(lattice).odd_cycle.empty());
    for (const auto [u, v] : lattice.edges) {
      const Position from = lattice.positions.at(u).value_or(Position{});
      const Position to = lattice.positions.at(v).value_or(from);
      CHECK(std::abs(from.x - to.x) + std::abs(from.y - to.y) == 1);
    }
  }
}

TEST_CASE("on the trap, every path that could free a color runs down a tail") {
  for (const std::size_t tail : {3U, 4U, 21U}) {
    CAPTURE(tail);
    const ColoredGraph web = trap(tail);
    CHECK(figures(web.graph) == Figures{8 * tail + 42, 8 * tail + 57, 1, 4});
    CHECK(verify(web.graph, web.coloring, 5).proper());
    CHECK(std::ranges::count(web.coloring, uncolored) == 1);
    CHECK(web.coloring[0] == uncolored);
    // From a neighbor of either end, in a color free at that end and the neighbor's free color.
    for (const std::uint32_t end : {0U, 1U}) {
      const auto neighbor = static_cast<std::uint32_t>(2 + end * (4 * tail + 20));
      for (const std::uint32_t free : {2 * end, 2 * end + 1}) {
        CHECK(alternating_edges(web, neighbor, free, 3 - 2 * end) >= tail);
        CHECK(alternating_edges(web, neighbor + 1, free, 2 - 2 * end) >= tail);
      }
    }
  }
}

TEST_CASE("on the spider, every path that could free a color runs down a tail") {
  const ColoredGraph web = spider(20);
  CHECK(figures(web.graph) == Figures{334, 333, 1, 3});
  CHECK(verify(web.graph, web.coloring, 4).proper());
  CHECK(std::ranges::count(web.coloring, uncolored) == 1);
  CHECK(web.coloring[0] == uncolored);
  for (const std::uint32_t low : {0U, 1U}) {
    for (const std::uint32_t high : {2U, 3U}) {
      CHECK(alternating_edges(web, 0, high, low) == 22);
      CHECK(alternating_edges(web, 1, low, high) == 22);
    }
  }
}

TEST_CASE("the verifier counts every fault and names the first") {
  const Verdict verdict = verify(path(7), {0, 0, uncolored, uncolored, 3, 1}, 3);
  CHECK(verdict.uncolored == 2);
  CHECK(verdict.colors_used == 3);
  CHECK(verdict.problems ==
        std::vector<std::string>{"color 0 is used twice at '1': on '0' -- '1' and on '1' -- '2'",
                                 "'4' -- '5' has color 3, but colors must be below 3"});
  CHECK(verdict.problem_edges == std::vector<std::size_t>{1, 4});

  const Verdict flat = verify(star(100), Coloring(100, 0), 101);
  CHECK(flat.conflicts == 99);
  CHECK(flat.problems.size() == 10);
  CHECK_THROWS_AS(verify(path(3), {0}, 3), std::invalid_argument);
}

TEST_CASE("the verifier agrees with a comparison of all pairs") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    const Graph graph = random_gnm(7, 6, seed);
    Coloring coloring;
    bool proper = true;
    for (const auto [u, v] : graph.edges) {
      const auto color = static_cast<std::uint32_t>(random() % 8);
      for (std::size_t e = 0; e < coloring.size(); ++e) {
        const auto [x, y] = graph.edges[e];
        if (coloring[e] == color && (u == x || u == y || v == x || v == y)) proper = false;
      }
      coloring.push_back(color);
    }
    CHECK(verify(graph, coloring, 8).proper() == proper);
  }
}

TEST_CASE("a graph comes back from every format") {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    std::mt19937_64 random(seed);
    Graph graph = shuffled_graph(random);
    graph.names = awkward_names(graph.names.size(), random);
    for (const Format format : graph_output_formats()) {
      // These change some names, to keep spreadsheets from running them. Colorings test them.
      if (format == Format::csv || format == Format::tsv) continue;
      std::ostringstream out;
      write_graph(out, graph, format);
      const std::string text = out.str();
      CAPTURE(seed, name_of(format), text);
      const auto header = format == Format::edgelist ? std::optional(false) : std::nullopt;
      const Graph back = read_graph({path_for(format), text}, {.header = header}).graph;
      if (!keeps_isolated_vertices(format)) {
        REQUIRE(sketch(graph).starts_with(sketch(back)));
        REQUIRE(back.edges.size() == graph.edges.size());
        continue;
      }
      REQUIRE(back.vertices() == graph.vertices());
      REQUIRE(edge_set(back) == edge_set(graph));
      if (is_one_of(name_of(format), "graphml dot json yaml"))
        REQUIRE(sketch(back) == sketch(graph));
    }
  }
}

TEST_CASE("a coloring and its schedule come back from every format") {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    std::mt19937_64 random(seed);
    Graph graph = shuffled_graph(random);
    graph.names = awkward_names(graph.names.size(), random);
    Coloring coloring(graph.edges.size());
    for (auto& color : coloring) color = static_cast<std::uint32_t>(random() % 12) - 1;
    const auto check = [&](auto write, Format format) {
      std::ostringstream out;
      write(out, graph, coloring, format);
      const std::string text = out.str();
      for (const std::string& path : {path_for(format), std::string("-")}) {
        CAPTURE(seed, path, text);
        const ColoringFile back = read_coloring({path, text}, graph);
        REQUIRE(back.coloring == coloring);
        REQUIRE(std::ranges::count(back.lines, 0U) == 0);
      }
    };
    for (const Format format : coloring_output_formats()) check(write_coloring, format);
    for (const Format format : schedule_output_formats()) check(write_schedule, format);
  }
}

TEST_CASE("no name makes an edge list pass for another format") {
  for (const std::string name : {"---", "---'", "edges:", "*vertices", "[[", "graph{", "graph["}) {
    CAPTURE(name);
    const Graph graph{{name, "z"}, {{0, 1}}};
    std::ostringstream out;
    write_graph(out, graph, Format::edgelist);
    CHECK(read_graph({"-", out.str()}).graph.names == graph.names);
  }
  CHECK(read_graph({"-", "---x a\n"}).graph.names == std::vector<std::string>{"---x", "a"});
}

TEST_CASE("under a header with tabs, spaces do not part a row that has tabs") {
  const Graph graph{{"0 7", "a {", "b\nc"}, {{0, 1}, {1, 2}}};
  const std::string text = "source\ttarget\tcolor\n0 7\ta {\t3\na {\t\"b\nc\"\t1\n";
  CHECK(read_coloring({"-", text}, graph).coloring == Coloring{3, 1});
}

TEST_CASE("the first header tells the delimiter, whatever names follow") {
  const Graph graph{{"a", "source\ttarget\tcolor"}, {{0, 1}}};
  const std::string text = "source,target,color\nsource\ttarget\tcolor,a,2\n";
  CHECK(read_coloring({"c.csv", text}, graph).coloring == Coloring{2});
}

TEST_CASE("a spreadsheet is given no formula") {
  const Graph graph{{"-1.5", "'a", "+a", "-a", "=a", "@a", "a;=b", "a-b"},
                    {{0, 1}, {2, 3}, {4, 5}, {6, 7}}};
  std::ostringstream out;
  write_coloring(out, graph, {0, 1, uncolored, 2}, Format::csv);
  CHECK(out.str() == "source,target,color\n-1.5,''a,0\n'+a,'-a,1\n'=a,'@a,\n\"a;=b\",a-b,2\n");
}

TEST_CASE("numbers as names give the graph that other names would, wherever those come in") {
  const auto read = [](const std::string& text) {
    return read_graph({"g.txt", text}, {.header = false});
  };
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const auto number = [&] { return std::to_string(random() % 20 * (seed % 2 == 0 ? 1 : 37)); };
    std::string numbers = "# a comment\n900 901\n";
    std::string words = "# a comment\nv900 v901\n";
    for (int line = 0; line < 40; ++line) {
      const std::string source = number();
      const bool odd = seed % 4 < 2 && random() % 30 == 0;
      const std::string target = !odd ? number() : line % 2 == 0 ? "07" : "4294967301";
      numbers.append(source).append(" ").append(target).append("\n");
      words.append("v").append(source).append(" v").append(target).append("\n");
    }
    GraphFile numbered = read(numbers);
    const GraphFile named = read(words);
    for (std::string& name : numbered.graph.names) name.insert(0, 1, 'v');
    REQUIRE(numbered.graph.names == named.graph.names);
    REQUIRE(numbered.graph.edges == named.graph.edges);
    REQUIRE(numbered.warnings == named.warnings);
  }
}
