#include "reading.hpp"
#include "support/catch.hpp"

using namespace chromesh;
using namespace chromesh::topology;
using namespace chromesh::topology::testing;

namespace {

std::string graphml(const std::string& body, const std::string& keys = "") {
  return "<graphml>" + keys + "<graph>\n" + body + "</graph></graphml>";
}

const std::string nodes_ab = "<node id='a'/><node id='b'/>\n";

}  // namespace

TEST_CASE("DIMACS and PACE") {
  check_accepted("g.col", {
                              {"c x\np edge 4 2\nc y\ne 1 2\nn 1 9\n\nE 2 3 5\n", "1~2 | 2~3 | 4"},
                              {"p tw 3 1\n1 3\n", "1~3 | 2"},
                              {"p sp 2 2\na 1 2 7\na 2 1 7\n", "1~2", "merged 1"},
                              {"p edge 2 5\ne 1 2\n", "1~2", "1: the file promises 5 edges"},
                          });
  check_refused("g.col", {
                             {"e 1 2\n", "1: expected the line 'p edge"},
                             {"p edge 2 1\ne 0 1\n", "2: there is no vertex '0'"},
                             {"p edge 2 1\ne 1 3\n", "2: there is no vertex '3'"},
                             {"p edge 2 1\ne 1\n", "2: expected a vertex's number"},
                             {"p edge 2 1\np edge 2 1\n", "2: expected an edge"},
                             {"p cnf 2 1\n1 2 0\n", "1: a 'cnf' problem is not a graph"},
                         });
}

TEST_CASE("METIS") {
  check_accepted("g.graph", {
                                {"%% c\n4 1\n\n3\n% c\n2\n", "2~3 | 1 | 4"},
                                {"2 1 1\n2 9\n1 9\n", "1~2"},
                                {"2 1 111 2\n5 6 7 2 9\n5 6 7 1 9\n", "1~2"},
                                {"2 3\n2\n1\n", "1~2", "1: the header promises 3 edges"},
                            });
  check_refused("g.graph", {
                               {"3 2\n2 3\n1\n", "2: vertices 1 and 3 do not both list the edge"},
                               {"2 1\n2\n1\n1\n", "4: more lines than the 2 vertices"},
                               {"2 1 1\n2\n1\n", "2: an edge's weight is missing"},
                               {"2 1 7\n", "1: expected METIS's header"},
                           });
}

TEST_CASE("Matrix Market") {
  const std::string banner = "%%MatrixMarket matrix ";
  const std::string sparse = banner + "coordinate real general\n% c\n";
  check_accepted("g.mtx", {
                              {sparse + "3 3 2\n1 1 4\n2 1 -.5\n", "2~1 | 3", "self-loop"},
                              {sparse + "1 2 1\n1 1 4\n", "r1~c1 | c2", "bipartite"},
                              {banner + "array real general\n2 2\n0\n0.0\n3\n0\n", "1~2"},
                              {banner + "array real symmetric\n2 2\n0\n1\n0\n", "2~1"},
                              {banner + "array real skew-symmetric\n3 3\n0\n1\n0\n", "3~1 | 2"},
                          });
  check_refused("g.mtx", {
                             {sparse + "3 3 2\n1 2 1\n", "4: the file ends before all"},
                             {sparse + "3 3 1\n1 2 1\n2 3 1\n", "5: more entries"},
                         });
}

TEST_CASE("graph6 and sparse6") {
  check_accepted("g.g6", {
                             {">>graph6<<Bg\n", "0~1 | 1~2"},
                             {":Bd\n", "0~1 | 1~2"},
                             {">>sparse6<<:Bd~~", "0~1 | 1~2"},
                             {"?", ""},
                         });
  check_refused("g.g6", {
                            {"Bg\nBw\n", "2: a second graph"},
                            {"D?", "1: the graph is cut short"},
                            {"Bgg", "1: the line goes on"},
                            {"&B??", "1: '&' cannot occur"},
                        });
}

TEST_CASE("GraphML") {
  const std::string edge = "<edge source='a' target='b'/>\n";
  check_accepted(
      "g.graphml",
      {
          {"\n<?xml version='1.0' encoding='UTF-16'?>" + graphml(edge + nodes_ab), "a~b"},
          {"<?xml version='1.0' encoding='ISO-8859-15'?>" + graphml("<node id='\xa4'/>"), "€"},
          {"<g:graphml><g:graph><g:node id=' &lt;a '/></g:graph></g:graphml>", "<a"},
          {graphml("<node id='a'><graph><node id='b'/>" + edge + "</graph></node>"), "a~b"},
          {graphml("<node id='a'><data key='k'><node id='x'/></data></node>"), "a"},
          {graphml("<node id='a'/>\n" + edge), "a~b", "3: added 1 undeclared vertex"},
          {graphml(nodes_ab + nodes_ab), "a | b", "3: merged 2 repeated vertex declarations"},
      });
  check_refused("g.graphml",
                {
                    {"\n\n" + graphml(nodes_ab + "<edge source='a'/>"), "5: <edge> has no target"},
                    {"<graphml><graph>\n" + nodes_ab, "3: not well-formed XML"},
                    {graphml("<hyperedge/>"), "2: a <hyperedge> cannot be colored"},
                    {graphml("<link/>"), "2: expected <node> or <edge>"},
                    {graphml("</graph><graph>"), "2: a second <graph>"},
                    {"<gexf/>", "1: expected <graphml>"},
                    {"<!DOCTYPE g [<!ENTITY e 'x'>]>" + graphml(""), "1: entity declarations"},
                    {graphml("<node id='a'/>" + edge), "2: vertex 'b' is not", {.strict = true}},
                });
}

TEST_CASE("GML") {
  check_accepted("g.gml",
                 {
                     {"Creator \"x\"\ngraph\n[\n stats [ nodes 9 edge [ ] ] # c\n"
                      "node [ id 1 label \"] x\" ] node[id 2 label \"] x\"] node [ id 5 ]\n"
                      "edge [ id \"e0\" source 2 target 1 ] ]",
                      "2~1 | 5"},
                     {"graph [ node [ id \"&#228;&amp;&c\" ] ]", "ä&&c"},
                 });
  check_refused("g.gml", {
                             {"graph [\nnode [ id 1 ]\n", "2: the file ends inside a list"},
                             {"graph [\nnode [ label \"a\" ] ]", "2: a node has no id"},
                             {"graph [\nedge [ source 1 ] ]", "2: an edge needs a source"},
                             {"graph [\nlabel \"a ]\n", "2: a string is never closed"},
                             {"graph [ ]\nnode [ id 1 ]", "2: a node or an edge stands outside"},
                             {"graph [ ]\ngraph [ ]", "2: a second graph"},
                         });
}

TEST_CASE("DOT") {
  check_accepted("g.dot",
                 {
                     {"/* c */ STRICT Graph \"g\" { // c\n# 1\n k=v; node [a=b c=d] a:p:n--b -- c "
                      "[w=1][x=2] }",
                      abc},
                     {"digraph { a -> { b c b }; d }", "a~b | a~c | d"},
                     {"graph { subgraph s { a } subgraph s { b } -- c; d -- {} }", "a~c | b~c | d"},
                     {"graph { a, b -- c }", "a~c | b~c"},
                     {R"(graph { "x\"" + "y" -- <<b>z</b>> -- -1.5 -- "node" })",
                      "x\"y~<b>z</b> | <b>z</b>~-1.5 | -1.5~node"},
                 });
  check_refused("g.dot", {
                             {"graph {\n a -- }", "2: expected a name"},
                             {"graph {\n a -- b\n", "2: expected a name or '}', found the end"},
                             {"graph {\n leaf-1 -- b }", "2: a name with '-' in it needs quotes"},
                             {"graph {\n 10.0.0.1 -- b }", "2: '10.0.0.1' is neither a number"},
                             {"graph {\n \"a -- b }\n", "2: a string is never closed"},
                             {"graph {}\ngraph {}", "2: expected nothing after the graph"},
                         });
}

TEST_CASE("node-link JSON") {
  check_accepted(
      "g.json",
      {
          {R"({"links": [{"source": 7, "target": "b", "w": NaN, "v": -Infinity}],
               "graph": {"nodes": 3, "stats": {"links": [1]}},
               "nodes": [{"id": 7}, {"id": "b"}, {"id": "NaN"}]})",
           "7~b | NaN"},
          {R"({"nodes": [{"name": "a"}, {}], "links": [{"source": 1, "target": 0}]})", "1~0"},
          {R"({"nodes": [{"name": "a"}, {"name": "b"}], "edges": [{"from": "a", "to": "b"}]})",
           "a~b"},
          {R"({"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]})", "0~1",
           "places in the list of nodes"},
          {R"({"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}],
                            "edges": [{"data": {"source": "a", "target": "b"}}]}})",
           "a~b"},
          {R"({"nodes": [{"name": "5"}, {"name": "6"}], "links": [["5", "6"]]})", "5~6"},
          {R"([["a", "b", {"w": 1}], ["b", "c", 2]])", abc},
          {R"({"edges": [[98765432109876543210, -1]]})", "98765432109876543210~-1"},
      });
  check_refused(
      "g.json",
      {
          {"{\"links\": [\n[1, 2],\n]}", "3: not valid JSON"},
          {"{\"links\": [\n{\"source\": 1}]}", "2: an edge needs a source and a target"},
          {"{\"links\": [\n[null, 1]]}", "2: expected a vertex's name, found nothing"},
          {R"([["a", "b", "c"]])", "1: an edge has more than two ends"},
          {R"([{"source": 1, "source": 2, "target": 3}])", "1: an edge has 'source' twice"},
          {R"({"nodes": [{"id": 1}], "adjacency": [[]]})", " expected node-link JSON"},
      });
}

TEST_CASE("our YAML") {
  check_accepted("g.yaml",
                 {
                     {"edges: [[no, on], [\"007\", 7], [null, 1e3]]", "no~on | 007~7 | null~1e3"},
                     {"---\nname: x\nversion: 1\nEdges:\n- [a, b]\n- {source: b, target: c}\n"
                      "vertices: [a, b, c, {name: d}]\n---\n",
                      abc + " | d"},
                     {"edges: [[a, &hub b], [*hub, c]]", abc},
                     {"edges:\u00a0\n\u00a0 -\u00a0[a, \"b \u00a0c\"]", "a~b \u00a0c"},
                     {"vertices: [a]\nedges:\n", "a"},
                     {"vertices: [a, b]\nedges:\n- [a, bb]", "a~bb | b", "3: added 1 undeclared"},
                 });
  check_refused("g.yaml",
                {
                    {"name: x\negdes: [[a, b]]", "2: unknown key 'egdes'; did you mean 'edges'?"},
                    {"edges: []\nnodes: [a]", "2: unknown key 'nodes'; did you mean 'vertices'?"},
                    {"edges:\n- {source: a, traget: b}", "2: unknown key 'traget'; did you mean"},
                    {"edges: []\nbudget_in_euros: 1", "2: unknown key 'budget_in_euros'; the keys"},
                    {"edges: [[a, b]]\nedges: [[b, c]]", "2: the key 'edges' is given twice"},
                    {"edges:\n- [a, b, c]", "2: an edge is a pair of names"},
                    {"edges:\n- [a, ~]", "2: expected a vertex's name, found nothing"},
                    {"edges: {a: b}", "1: expected a list under 'edges'"},
                    {"vertices:\n- {name: a, x: 1}", "2: a position needs a number for both"},
                    {"edges: []\n---\nedges: []", "3: a second YAML document"},
                    {"edges:\n  - [a, b\n", "2: not valid YAML: is a ] or } missing"},
                    {"edges: &e [*e]", "1: an alias refers to itself"},
                    {"version: 2\nedges: [x]", "1: the file is in version '2'"},
                    {",", " not valid YAML"},
                });
}

TEST_CASE("containerlab") {
  const std::string lab = "name: x\ntopology:\n  nodes: {a: , b: {kind: linux}, c: }\n  links:\n";
  check_accepted("g.clab.yml",
                 {
                     {lab + "  - endpoints: ['a:e1', 'b:e1']", "a~b | c"},
                     {lab + "  - {type: veth, endpoints: [{node: a}, {node: b}]}", "a~b | c"},
                     {lab + "  - endpoints: ['a:e1', 'host:x']\n  - {endpoint: {node: b}}",
                      "a | b | c", "5: dropped 2 links"},
                 });
  check_refused("g.clab.yml", {
                                  {lab + "  - endpoints: ['a:e1']", "5: a link needs two"},
                                  {lab + "  link: []", "5: unknown key 'link'"},
                              });
}

TEST_CASE("the content tells the format when the name does not") {
  const std::vector<std::pair<std::string, Format>> samples = {
      {"a b\n", Format::edgelist},
      {"graph a\ngraph b\n", Format::edgelist},
      {"c d\np q\n", Format::edgelist},
      {"Bg\na b\n", Format::edgelist},
      {"3 3\n2 3\n1 3\n1 2\n", Format::edgelist},
      {"3 2\n2\n1 3\n2\n", Format::metis},
      {"c x\np edge 1 0\n", Format::dimacs},
      {"p tw 1 0\n", Format::pace},
      {"// c\ngraph g\n{}", Format::dot},
      {"Creator \"x\"\ngraph\n[ ]", Format::gml},
      {"<!-- c -->" + graphml(""), Format::graphml},
      {"%%MatrixMarket matrix coordinate pattern general\n1 1 0\n", Format::mtx},
      {"Bg\n", Format::graph6},
      {":Bd\n", Format::sparse6},
      {" {\"links\": []}", Format::json},
      {"# c\nname: x\nedges: []", Format::yaml},
      {"name: x\ntopology: {nodes: {a: }}", Format::containerlab},
  };
  for (const auto& [text, format] : samples) {
    INFO(text);
    CHECK(read_graph({"-", text}).format == format);
  }
  CHECK(read_graph({"WRONG.CSV", graphml("")}).format == Format::graphml);
  CHECK(read_graph({"g.1.ADJLIST.gz", "a b c"}).format == Format::adjlist);
  CHECK(read_graph({"g.graph", "1 2"}, {.format = Format::edgelist}).graph.vertices() == 2);
  check_refused("g.gml", {{"graph [ ]", " --columns, --delimiter and", {.header = true}}});
}

TEST_CASE("positions are kept with their vertices") {
  const std::string keys =
      "<key id='p' attr.name='Latitude'/><key id='q' for='node' attr.name='Longitude'/>";
  const std::string unplaced = "<node id='9'/>";
  for (const std::string& text : std::vector<std::string>{
           graphml(
               "<node id='10'><data key='p'>-2</data><data key='q'> 1.5</data></node>" + unplaced,
               keys),
           graphml(
               "<node id='10'><data key='d'><y:S><y:Geometry x='1.5' y='2'/></y:S></data></node>" +
               unplaced),
           "graph [ node [ id 10 graphics [ x 1.5 y -2 ] ] node [ id 9 ] ]",
           "graph [ node [ id 10 lon 1.5 lat -2 ] node [ id 9 lon 1 ] ]",
           "graph { 10 [pos=\"1.5,-2!\"] 9 }",
           R"({"nodes": [{"id": 10, "pos": [1.5, -2]}, {"id": 9, "x": NaN, "y": 1}], "links": []})",
           "vertices: [{name: 10, x: 1.5, y: -2}, 9]"}) {
    INFO(text);
    const bool degrees = text.find("Longitude") != text.npos || text.find(" lon ") != text.npos;
    CHECK(read_graph({"-", text}).graph.positions ==
          std::vector<std::optional<Position>>{std::nullopt, Position{1.5, -2, degrees}});
  }
  CHECK(read_graph({"-", graphml(unplaced)}).graph.positions.empty());
}

TEST_CASE("sizes and nesting past the limits") {
  const std::string vertices = "1: more vertices than the limit";
  check_refused("g.col", {
                             {"p edge 20000001 0", vertices},
                             {"p edge 99999999999999999999999 0", vertices},
                             {"p edge 2 100000001", "1: more edges than the limit"},
                         });
  check_refused("g.graph", {{"20000001 0", vertices}});
  check_refused("g.mtx", {{"15000000 15000001 0", vertices}});
  check_refused("g.s6", {{":~~~~~~~~", vertices}});

  const std::string nested = ": nested deeper than the limit";
  check_refused("g.json", {{repeated("[", 5000), "1" + nested}});
  check_refused("g.yaml", {{"edges: " + repeated("[", 5000), "1" + nested}});
  check_refused("g.gml", {{repeated("graph [", 5000), "1" + nested}});
  check_refused("g.dot", {{"graph " + repeated("{", 5000), "1" + nested}});
  check_refused("g.graphml", {{graphml(repeated("<node id='a'><graph>", 5000)), "2" + nested}});

  const std::string many = repeated("a,", 10'001) + "a";
  check_refused("g.dot", {{"graph { " + many + " -- " + many + " }", "1: more edges than"}});

  std::string laughs = "k0: &k0 [a, a, a, a, a, a, a, a, a, a]\n";
  for (int i = 1; i < 9; ++i) {
    const std::string key = "k" + std::to_string(i);
    laughs.append(key).append(": &").append(key).append(" [");
    laughs += repeated("*k" + std::to_string(i - 1) + ",", 10) + "]\n";
  }
  check_refused("g.yaml", {{laughs, "6: aliases stand for more than the limit"}});
}
