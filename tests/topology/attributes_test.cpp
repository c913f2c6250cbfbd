// The attributes of edges, and geographic positions.
#include <sstream>

#include "chromesh/topology/write.hpp"
#include "reading.hpp"
#include "support/catch.hpp"

using namespace chromesh;
using namespace chromesh::topology;
using namespace chromesh::topology::testing;

namespace {

ReadOptions wanting(std::vector<std::string> names) {
  ReadOptions options;
  options.edge_attributes = std::move(names);
  return options;
}

struct Valued {
  std::string path;
  std::string text;
  /// As in "a~b=1 | b~c=".
  std::string sketch;
  std::string name = "latency";
  /// A part of one of the warnings; if empty, there must be none.
  std::string warning = {};
};

void check_values(std::initializer_list<Valued> cases) {
  for (const Valued& expected : cases) {
    INFO(expected.path << ":\n" << expected.text);
    try {
      const GraphFile file = read_graph({expected.path, expected.text}, wanting({expected.name}));
      const Graph& graph = file.graph;
      const std::vector<std::string>& values = graph.edge_attributes.at(expected.name);
      REQUIRE(values.size() == graph.edges.size());
      std::string found;
      for (std::size_t e = 0; e < values.size(); ++e) {
        found.append(e == 0 ? "" : " | ").append(graph.names[graph.edges[e].source]).append("~");
        found.append(graph.names[graph.edges[e].target]).append("=").append(values[e]);
      }
      CHECK(found == expected.sketch);
      std::string warnings;
      for (const std::string& warning : file.warnings) warnings += warning + "\n";
      CHECK_THAT(warnings, Mentions(expected.warning));
      if (expected.warning.empty()) CHECK_THAT(warnings, !Mentions(expected.path));
    } catch (const InputError& error) {
      FAIL_CHECK(error.what());
    }
  }
}

const std::string only_first = "a~b=3 | b~c=";
const std::string with_units = "a~b=3 ms | b~c=4 ms";

}  // namespace

TEST_CASE("edge attributes in GraphML, GML and DOT") {
  check_values({
      {"g.graphml", R"(<graphml>
         <key id="k" for="edge" attr.name="latency"><default>4 ms</default></key>
         <key id="n" for="node" attr.name="latency"><default>9</default></key>
         <graph><edge source="a" target="b"><data key="k"> 3 ms </data></edge>
         <edge source="b" target="c"/></graph></graphml>)",
       with_units},
      {"g.graphml", R"(<graphml><key id="k" attr.name="latency"/><key id="K" attr.name="LATENCY"/>
         <graph><edge source="a" target="b"><data key="k">3</data><data key="K">9</data></edge>
         <edge source="b" target="c"><data key="K">4</data></edge></graph></graphml>)",
       "a~b=3 | b~c=4"},
      {"shadow.gml", R"(graph [ directed 0 node [ id 0 ] node [ id 1 ] node [ id 2 ]
         edge [ source 0 target 0 latency "1 ms" ] edge [ source 0 target 1 latency "10 ms" ]
         edge [ source 1 target 1 latency "1 ms" ] edge [ source 2 target 1 latency "2 s" ] ])",
       "0~1=10 ms | 2~1=2 s", "latency", "dropped 2 self-loops"},
      {"g.dot", "graph { node [latency=9] a -- b [latency=3] b -- c }", only_first},
      {"g.dot",
       "graph { edge [latency=1] a -- b -- c [latency=2] { edge [latency=3] d -- e } a -- {d e} }",
       "a~b=2 | b~c=2 | d~e=3 | a~d=1 | a~e=1"},
  });
}

TEST_CASE("edge attributes in JSON and YAML") {
  check_values({
      {"g.json", R"({"links": [{"source": "a", "target": "b", "Latency": 3},
                               {"source": "b", "target": "c", "latency": null}]})",
       only_first},
      {"g.json",
       R"({"elements": {"edges": [{"data": {"source": "a", "target": "b", "latency": 2.50}}]}})",
       "a~b=2.50"},
      {"g.json", R"({"edges": [{"source": "a", "target": "b", "attributes": {"latency": 3}}]})",
       "a~b=3"},
      {"g.json", R"([["a", "b", {"latency": 3}], ["b", "c", {}]])", only_first},
      {"g.json", R"([["a", "b", 3], ["b", "c"]])", only_first, "weight"},
      {"g.yaml", "edges:\n- {source: a, target: b, latency: 3, loss: 1}\n- [b, c]", only_first},
      {"g.clab.yml",
       "topology:\n  nodes: {a: {}, b: {}, c: {}}\n  links:\n"
       "  - {endpoints: ['a:e1', 'b:e1'], vars: {latency: 3 ms}}\n"
       "  - {endpoints: ['b:e2', 'c:e1'], labels: {latency: 9}, latency: 4 ms}\n",
       with_units},
  });
  check_accepted("g.yaml", {{"edges: [{source: a, target: b, loss: 1}, [b, c]]", abc}});
}

TEST_CASE("edge attributes in tables") {
  check_values({
      {"g.csv", "source,target,Latency\na,b,3\nb,c,\n", only_first},
      {"g.csv", "source,target,Latency,latency\na,b,9,3\nb,c,9,\n", only_first},
      {"g.tsv", "source\ttarget\tx\ty\na\tb\t9\t3\nb\tc\t9\n", only_first, "4"},
      {"g.csv", "a,b,3 ms\nb,c,4 ms\n", with_units, "3"},
      {"g.txt", "a b 3\nb c\n", only_first, "weight"},
      {"g.txt", "1 2 3\n2 3\n3 4 1\n", "1~2=3 | 2~3= | 3~4=1", "weight"},
      {"g.txt", "3 2\n1 2 7\n2 3 8\n", "1~2=7 | 2~3=8", "weight", "as counts"},
      {"g.txt", "% bip\n1 1 7\n1 2 8\n", "L1~R1=7 | L1~R2=8", "weight", "bipartite"},
      {"g.txt", "a b {'latency': 3}\nb c {}\n", only_first},
      {"g.txt", "a b {'note': 'x, y: z', 'latency': np.float64(3)}\nb c {'latency': None}\n",
       only_first},
      {"g.csv", "a,b,{'x': 1, 'latency': '3 ms'}\nb,c,{'latency': '4 ms', 'x': 2}\n", with_units},
      {"g.txt", "[('a', 'b', {'latency': 3}), ('b', 'c', {})]", only_first},
  });
}

TEST_CASE("a wanted column is not guessed to be an end") {
  check_values({
      {"g.csv", "rtt,who,whom\n3 ms,a,b\n4 ms,b,c\n", with_units, "rtt"},
      {"g.csv", "3 ms,a,b\n4 ms,b,c\n", with_units, "1"},
      {"g.csv", "a,3 ms,b\nb,4 ms,c\n", with_units, "2"},
  });
  check_refused(
      "g.csv", {{"who,rtt\na,3\nb,4\n", "1: the column 'rtt' is asked for", wanting({"rtt"})},
                {"source,target,t,t\na,b,1,2\n", "1: two columns could hold 't'", wanting({"t"})}});
}

TEST_CASE("the values of numbered formats are weights") {
  const std::string path = "1~2=7 | 2~3=8";
  check_values({
      {"g.mtx", "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 7\n2 3 8\n", path,
       "weight"},
      {"g.mtx", "%%MatrixMarket matrix array real symmetric\n2 2\n0\n1.5\n0\n", "2~1=1.5",
       "weight"},
      {"g.graph", "3 2 1\n2 7\n1 7 3 8\n2 8\n", path, "Weight"},
      {"g.graph", "3 2 1\n2 7\n1 7 3 8\n2 9\n", path, "weight",
       "4: '2' -- '3' comes again with another 'weight': kept '8' and ignored '9'"},
      {"g.dimacs", "p sp 3 2\na 1 2 7\na 2 3 8\n", path, "weight"},
      {"g.dimacs", "p min 3 2\na 1 2 0 5 7\na 2 3 0 5 8\n", path, "weight"},
  });
}

TEST_CASE("of a repeated edge's values the first counts") {
  const std::string text = "source,target,latency\nz,z,9\nz,b,\nb,c,1\nb,z,2\nc,b,1.0\n";
  check_values({{"g.csv", text + "z,b,5\nc,a,6\n", "z~b=2 | b~c=1 | c~a=6", "latency",
                 "7: 'z' -- 'b' comes again with another 'latency': kept '2' and ignored '5'"}});
  for (const std::string& warning : read_graph({"g.csv", text}, wanting({"latency"})).warnings)
    CHECK_THAT(warning, !Mentions("comes again"));
}

TEST_CASE("an attribute that no edge has is refused") {
  const ReadOptions rtt = wanting({"rtt"});
  const std::string none = "'a' -- 'b' has no 'rtt', and nor has any other edge; ";
  check_refused("g.csv", {{"source,target,km\na,b,1\n",
                           "2: " + none + "the file's columns beside the ends are 'km'", rtt},
                          {"a,b\nb,c\n",
                           "1: " + none + "this csv file has no columns beside the ends", rtt}});
  check_refused(
      "g.dot",
      {{"graph { a -- a [rtt=1] a -- b [km=2] }",
        "1: " + none + "the file's edge attributes are 'rtt' (empty, or only on self-loops), 'km'",
        rtt},
       {"graph { a -- b [rtt=" + repeated("1", 5000) + "] }",
        "1: the 'rtt' of 'a' -- 'b' is longer than", rtt}});
  check_refused("g.adjlist",
                {{"a b c\n", "1: " + none + "the adjlist format has no attributes", rtt}});
  CHECK(read_graph({"g.dot", "graph { a }"}, rtt).graph.edge_attributes == Attributes{{"rtt", {}}});
  CHECK(read_graph({"g.dot", "graph { a -- b [rtt=1] }"}).graph.edge_attributes.empty());
}

TEST_CASE("only degrees within range are geographic") {
  const std::vector<std::optional<Position>> expected = {Position{-180, 90, true}, Position{10, 91},
                                                         Position{1, 2}};
  for (
      const std::string text :
      {"graph { a [lon=-180 lat=90 pos=\"5,5\"] b [lon=10 lat=91] c [pos=\"1,2\"] }",
       "vertices: [{name: a, longitude: -180, latitude: 90}, {name: b, longitude: 10, latitude: "
       "91}, {name: c, x: 1, y: 2}]",
       R"({"nodes": [{"data": {"id": "a", "lng": -180, "lat": 90}}, {"id": "b", "lon": 10, "lat": 91},
                    {"id": "c", "pos": [1, 2]}], "edges": []})"}) {
    INFO(text);
    CHECK(read_graph({"-", text}).graph.positions == expected);
  }
}

TEST_CASE("attributes and geographic positions come back from the writers") {
  Graph graph{{"0", "1", "2"},
              {{1, 0}, {1, 2}},
              {Position{8.5, -47.25, true}, std::nullopt, Position{3, 4}}};
  for (const Format format : {Format::json, Format::yaml, Format::graphml, Format::dot, Format::gml,
                              Format::csv, Format::tsv}) {
    const bool table = format == Format::csv || format == Format::tsv;
    graph.edge_attributes = {{"latency", {"10 ms", ""}}, {"Latency", {"", "<a> & \"b\", \\c"}}};
    if (format != Format::gml)
      graph.edge_attributes.insert({{"7", {"007", "null"}}, {"rtt (µs)", {"1,5", "2"}}});
    if (format != Format::gml && !table) graph.edge_attributes["source"] = {"survey", ""};
    ReadOptions options;
    for (const auto& [name, values] : graph.edge_attributes)
      options.edge_attributes.push_back(name);
    std::ostringstream out;
    write_graph(out, graph, format);
    const std::string text = out.str();
    const Source source{"g." + std::string(usual_extension(format)), text};
    INFO(text);
    const Graph back = read_graph(source, options).graph;
    CHECK(back.edges == graph.edges);
    CHECK(back.edge_attributes == graph.edge_attributes);
    if (!table) CHECK(back.positions == graph.positions);
    CHECK(read_graph(source).graph.edges == graph.edges);
  }
}
