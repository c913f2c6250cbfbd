// Names, labels and keys in structured files.
#include "reading.hpp"
#include "support/catch.hpp"

using namespace chromesh;
using namespace chromesh::topology;
using namespace chromesh::topology::testing;

TEST_CASE("lists as names in JSON") {
  check_accepted("g.json", {
                               {R"([[[0, 0], [0, 1]]])", "(0, 0)~(0, 1)"},
                               {R"({"nodes": [{"id": ["a", [1]]}, {"id": ["a', 1"]}, {"id": 5}],
           "links": [{"source": ["a", [1]], "target": 5, "pos": [1, 2]}]})",
                                R"(('a', (1,))~5 | ('a\', 1',))"},
                           });
  check_refused("g.json", {{"[[[0, 1], [2, 3], [4, 5]]]", "1: an edge has more than two ends"}});
  CHECK_THROWS_WITH(read_graph({"g.json", R"({"ids": [1, 2], "wires": [{"from": 1, "to": 2}]})"}),
                    Mentions("; if the pairs under 'wires' are the edges"));
}

TEST_CASE("a misplaced key in a containerlab file is an error") {
  const std::string nodes =
      "topology:\n  nodes:\n    a: {kind: linux}\n    b:\n      kind: linux\n";
  const std::string link = "- endpoints: ['a:e1', 'b:e1']\n";
  check_refused("g.clab.yml",
                {
                    {nodes + "links:\n" + link, "6: 'links' is misplaced"},
                    {nodes + "    links:\n    " + link, "6: 'links' is misplaced"},
                    {nodes + "      links:\n      " + link, "6: 'links' is misplaced"},
                    {nodes + "  defaults:\n    links:\n    " + link, "7: 'links' is misplaced"},
                    {nodes + "cables:\n" + link, "6: 'cables' is misplaced"},
                    {nodes + "  cables:\n  " + link, "6: unknown key 'cables'"},
                    {nodes + "  c: {kind: linux}\n", "6: 'c' is misplaced"},
                    {nodes + "c: {kind: linux}\n", "6: 'c' is misplaced"},
                    {nodes + "      c: {kind: linux}\n", "6: 'c' is misplaced"},
                    {nodes + "    image: alpine\n", "6: 'image' is misplaced"},
                    {nodes + "  links:\n  " + link + "    endpoints: ['a:e2', 'b:e2']\n",
                     "8: the key 'endpoints' is given twice"},
                    {nodes + "  links: []\n  links: []\n", "7: the key 'links' is given twice"},
                    {"topology:\nnodes: {a: }\n", "2: 'nodes' is misplaced"},
                    {nodes + "{% for i in range(3) %}\n", "6: this is a template"},
                    {nodes + "      image: {{ .image }}\n", "6: this is a template"},
                    {nodes + "    'n{{ $i }}': {}\n", "6: this is a template"},
                });
  check_accepted(
      "g.clab.yml",
      {
          {nodes + "      env: {kind: x}\n      cmd: echo {{ .x }}\n  groups: {g: {kind: "
                   "linux}}\nsettings: {}\n",
           "a | b"},
          {"x-ends: &e {endpoints: ['a:e1', 'b:e1']}\n" + nodes + "  links:\n  - <<: *e\n", "a~b"},
      });
}

TEST_CASE("a YAML merge key brings in keys, and is none itself") {
  const std::string anchors = "x-1: &one {a: {kind: x}, b: {kind: x}}\nx-2: &two {b: , c: }\n";
  check_accepted(
      "g.clab.yml",
      {
          {anchors + "topology:\n  nodes: {<<: [*one, *two], a: }\n", "a | b | c"},
          {anchors + "topology:\n  <<: {nodes: *one, links: [endpoints: [a, b]]}\n", "a~b"},
      });
  check_accepted("g.yaml",
                 {{"edges: [&e {source: a, target: b}, {<<: *e, source: c}]", "a~b | c~b"},
                  {"<<: {edges: [[a, b]]}", "a~b"}});
}

TEST_CASE("labels are kept, and may name the vertices") {
  for (
      const std::string text :
      {"graph [ node [ id 10 label \"ash\" ] node [ id 9 label \"elm\" ] edge [ source 10 target 9 "
       "] ]",
       "<graphml><key id='d' attr.name='Label'/><graph><node id='10'><data "
       "key='d'>ash</data></node>"
       "<node id='9'><data key='y'><y:S><y:NodeLabel>elm<y:M/></y:NodeLabel></y:S></data></node>"
       "<edge source='10' target='9'><data key='d'>x</data></edge></graph></graphml>",
       "graph { 10 [label=ash]; 10 -- 9 [label=x]; 9 [label=old]; 9 [label=elm] }",
       R"({"nodes": [{"id": 10, "name": "x", "label": "ash"}, {"data": {"id": 9, "label": "elm"}}], "links": [[10, 9]]})",
       "topology:\n  nodes: {10: {labels: {label: ash}}, 9: {labels: {label: elm}}}\n  links: "
       "[endpoints: [10, 9]]"}) {
    INFO(text);
    const Graph plain = read_graph({"-", text}).graph;
    CHECK(sketch(plain) == "10~9");
    CHECK(plain.labels == std::vector<std::string>{"elm", "ash"});
    const Graph named = read_graph({"-", text}, {.names = "label"}).graph;
    CHECK(sketch(named) == "ash~elm");
    CHECK(named.names == std::vector<std::string>{"ash", "elm"});
  }
  const ReadOptions by_label{.names = "label"};
  check_accepted("g", {
                          {"graph { a [label=b]; b [label=a]; a -- c; b -- d; d [label=\"\\N\"] }",
                           "b~c | a~d", "", by_label},
                          {R"({"nodes": [{"name": "a"}, {"name": "b"}], "links": [[1, 0]]})",
                           "b~a",
                           "",
                           {.names = "name"}},
                          {"graph [ node [ id 1 label \"ab\" ] node [ id 2 label \"Ab\" ] ]",
                           "Ab | ab", "look alike", by_label},
                          {"a b\n", "a~b", "", {.names = "id"}},
                      });
  const std::string first = "graph [ node [ id 1 label \"a\" ]\n";
  check_refused(
      "g",
      {
          {first + "node [ id 2 label \" a\" ] ]",
           "2: --names: vertices '1' and '2' have the same 'label', 'a'", by_label},
          {first + "node [ id 2 ] ]", "2: --names: vertex '2' has no 'label'", by_label},
          {first + "node [ id 2 label \"&#27;\" ] ]", "2: the name '\\x1b' has a control character",
           by_label},
          {"a b\n", " --names: no vertex has the attribute 'label'; this edgelist file", by_label},
      });
  CHECK(read_graph({"g", first + "node [ id 2 label \"&#27;\n&#xd800;\" ] ]"}).graph.labels[1] ==
        R"(\x1b \xed\xa0\x80)");
}

TEST_CASE("letter case is reported, and never merged") {
  check_accepted("g.txt", {{"sw3 a\nSW3 a\n", "sw3~a | SW3~a", "look alike"},
                           {"Äb a\näB a\n", "Äb~a | äB~a", "look alike"}});
  const GraphFile file = read_graph({"g.txt", "Sw3 a\n"});
  CHECK(file.warnings.empty());
  const ColoringFile coloring = read_coloring({"c.csv", "from,to,color\nsw3,a,0\n"}, file.graph);
  CHECK(coloring.foreign_rows == 1);
  CHECK_THAT(coloring.warnings.at(0), Mentions("letter case"));
}
