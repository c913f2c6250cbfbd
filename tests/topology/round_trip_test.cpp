// Names keep their spelling and their order through writing and reading.
#include <algorithm>
#include <random>
#include <set>
#include <sstream>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/generators.hpp"
#include "chromesh/topology/write.hpp"
#include "reading.hpp"
#include "support/catch.hpp"

using namespace chromesh;
using namespace chromesh::topology;
using testing::edge_set;
using testing::sketch;

namespace {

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
