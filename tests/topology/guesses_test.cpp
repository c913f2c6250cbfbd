// A guess needs evidence, and what fits nothing is refused. Each kind has files that only look
// alike.
#include "reading.hpp"
#include "support/catch.hpp"

using namespace chromesh;
using namespace chromesh::topology;
using namespace chromesh::topology::testing;

namespace {

const std::string trees = "ash~elm | elm~fir";
const std::string path_123 = "1~2 | 2~3";

/// The edges `from`~`from`+1 and so on up to `to`, a line each.
std::string path_lines(int from, int to) {
  std::string text;
  for (int v = from; v < to; ++v) text += std::to_string(v) + " " + std::to_string(v + 1) + "\n";
  return text;
}

/// `text` with `sign` for each %.
std::string parted(std::string_view text, const std::string& sign) {
  std::string result;
  for (const char c : text) result += c == '%' ? sign : std::string(1, c);
  return result;
}

}  // namespace

TEST_CASE("headings that data frames make up") {
  for (const std::string header :
       {"0,1", "1,2", "n1,n2", "level_0,level_1", "V1,V2", "\"X1\",\"X2\"", "Var1,Var2",
        "Column1,Column2", "column_1,column_2", "column0,column1", "_c0,_c1", "_1,_2", "f0,f1",
        "x1,x2", "Unnamed: 0,Unnamed: 1"}) {
    check_accepted("g.csv", {{header + "\nash,elm\nelm,fir\n", trees, "--header no"}});
  }
  check_accepted(
      "g.csv",
      {
          {"V1,V2\n1,2\n2,3\n", path_123, "--header no"},
          {"\"\",\"V1\",\"V2\"\n\"1\",\"ash\",\"elm\"\n\"2\",\"elm\",\"fir\"\n", trees},
          {"\"V1\" \"V2\"\n\"1\" \"ash\" \"elm\"\n\"2\" \"elm\" \"fir\"\n", trees, "--header no"},
          {"Unnamed: 0,0,1\n0,1,2\n1,2,3\n", path_123},
          {"0,1,2\nash,elm,5\nelm,fir,7\n", trees, "columns '0' and '1'"},
          {"0,1,2\n1,2,0.5\n2,3,1.5\n", path_123, "--header no"},
          {"0,1\n101,102\n102,103\n", "101~102 | 102~103", "--header no"},
          {"0,1\n1,2\n2,3\n", "0~1 | " + path_123, "could be a header"},
          {"0,1,2\nash,elm,{}\nelm,fir,{}\n", trees, "--header no"},
          {"1,2\n2,3\n", path_123},
          {"0,1\n0,2\n", "0~1 | 0~2"},
          {"0 1\n1 2\n", "0~1 | 1~2"},
          {"V1,V2\nV3,V4\n", "V1~V2 | V3~V4", "could be a header"},
          {"0,1\n1,ash\nash,elm\n", "0~1 | 1~ash | ash~elm", "could be a header"},
      });
  check_refused("g.csv", {{"0,1,2\nc0,ash,elm\nc1,elm,fir\n", "1: cannot tell which columns"}});
  const Graph graph = read_graph({"g.txt", "ash elm\nelm fir\n"}).graph;
  CHECK(read_coloring({"c.csv", "0,1,2\nash,elm,1\nelm,fir,0\n"}, graph).coloring ==
        Coloring{1, 0});
  CHECK(
      read_coloring({"c.csv", "0,1,2\n0,2,1\n"}, read_graph({"g", "0 1\n0 2\n"}).graph).coloring ==
      Coloring{2, 1});
}

TEST_CASE("headings that differ by a side") {
  for (const std::string header :
       {"Device A,Device B", "a_end,z_end", "local,remote", "start,end", "A,B", "u,v",
        "SwitchA,SwitchB", "HOST1,HOST2", "from_station,to_station", "person1,person2",
        "parent,child", "hostname,neighbor", "left_thing,right_thing", "name_x,name_y",
        "device,device.1", "upstream,downstream", "sw_a,sw_b", "x,y"}) {
    check_accepted("g.csv", {{header + "\nash,elm\nelm,fir\n", trees, "--header no"}});
  }
  for (const std::string header :
       {"a_port,a_device,b_port,b_device",
        "Local Interface,Local Device,Remote Interface,Remote Device",
        "local_port,hostname,remote_port,remote_host", "port,switch,peer_port,peer_switch",
        "Termination A,Side A,Termination B,Side B",
        "side_a_name,side_a_device,side_b_name,side_b_device",
        "startPort,startNode,endPort,endNode", "port1,device1,port2,device2",
        "A-End Port,A-End Device,Z-End Port,Z-End Device", "srcport,srcswitch,dstport,dstswitch",
        "Port,Device,Port,Device", "lldpLocPortId,lldpLocSysName,lldpRemPortId,lldpRemSysName",
        "Port,Switch,Uplink Port,Uplink Switch", "rack_a,host_a,rack_b,host_b",
        "src_port,src,dst_port,dst"}) {
    check_accepted("g.csv", {{header + "\ne0,ash,e0,elm\ne1,elm,e0,fir\n", trees},
                             {"Cables,May\n" + header + "\ne0,ash,e0,elm\ne1,elm,e0,fir\n", trees,
                              "as a title"}});
  }
  check_accepted(
      "g.csv",
      {
          {"start_time,end_time,node_a,node_b\n1,2,ash,elm\n3,4,elm,fir\n", trees},
          {"who,whom,start,end\nash,elm,1,2\nelm,fir,3,4\n", trees, "columns 'who' and 'whom'"},
          {"from_stop_id,to_stop_id,line,mode\n1,2,U1,rail\n2,3,U1,rail\n", path_123, "--columns"},
          {"a_port,a_box,b_port,b_box\ne0,ash,e0,elm\ne1,elm,e0,fir\n", trees, "--header no"},
          {"control,target,error\n1,2,.1\n2,3,.1\n", path_123},
          {"a_device,a_port,b_device,b_port\n", ""},
          {"device_a,device_b\ndevice1,device2\n", "device1~device2", "--header no"},
          {"host_a,host_b\nash,elm\nhost_a,host_b\nelm,fir\n", trees, "repeated header"},
          {"| who | whom |\n|---|:---:|\n| ash | elm |\n| elm | fir |\n", trees},
          {"who whom\n--- ----\nash elm\nelm fir\n", trees},
      });
  check_refused(
      "g.csv",
      {
          {"id,label\n1,ash\n2,elm\n", "1: no heading is that of an end"},
          {"Device,Port,Mate,Mate Port\nash,e0,elm,e1\nelm,e2,fir,e3\n",
           "1: cannot tell which columns"},
          {"a_device,a_name,b_name\nash,e0,e1\nelm,e2,e3\n", "1: only one side has a column"},
          {"box,port_a,crate,port_b,x\nash,e0,elm,e0,1\n", "1: found columns for two ports"},
          {"host_a,host_b\n" + repeated("ash,elm\n", 300) + "elm,host_a\n",
           "1: this looks like a header, yet 'host_a' is a vertex on line 302"},
      });
}

TEST_CASE("names that differ by a side are an edge") {
  check_accepted("g.csv",
                 {
                     {"switch-a,switch-b\nswitch-b,hub\n", "switch-a~switch-b | switch-b~hub"},
                     {"Router A,Router B\nRouter C,Router D\n",
                      "Router A~Router B | Router C~Router D", "could be a header"},
                     {"leaf1,leaf2\nspine1,spine2\n", "leaf1~leaf2 | spine1~spine2"},
                     {"f1,f2\nf3,hub\nf3,top\n", "f1~f2 | f3~hub | f3~top", "could be a header"},
                     {"sw1,sw2\nash,elm\n", "sw1~sw2 | ash~elm"},
                     {"a,b\nc,d\ne,f\n", "a~b | c~d | e~f"},
                     {"start,end\nend,exit\n", "start~end | end~exit"},
                     {"ash,elm,zone1,zone2\nelm,fir,top,low\n", trees, "ignored the rest"},
                 });
}

TEST_CASE("brackets are no part of a name") {
  for (const std::string text :
       {"[1, 2]\n[2, 3]\n", "(1,2),\n(2,3)\n", "{1, 2}\n{2, 3}", "[1 2]\n[2 3]\n",
        "[[1 2]\n [2 3]]\n", "[(1, 2), (2, 3)]\n", "# edges\n[\n  (1, 2),  # first\n  (2, 3),\n]\n",
        "{{1,2},{2,3}}", "[['1', '2'], ['2', '3']]", "(1, 2, {'w': 1, 'k': (3, 4)})\n(2, 3, {})\n",
        "(1, 2, 0.5)\n(2, 3, 1.5)\n", "('source', 'target')\n(1, 2)\n(2, 3)\n"}) {
    check_accepted("g.txt", {{text, path_123}});
  }
  check_accepted(
      "g.txt",
      {
          {"(1, 2)\n", "1~2"},
          {"('New York', \"O'Hare\")\n('a, (b', 'O\\'Hare')\n", "New York~O'Hare | a, (b~O'Hare"},
          {"((0, 0), (0, 1))\n((0, 1), (1, 1))\n", "(0, 0)~(0, 1) | (0, 1)~(1, 1)"},
          {"(0, 0),(0, 1)\n(0, 1),(1, 1)\n", "(0, 0)~(0, 1) | (0, 1)~(1, 1)"},
          {"q[0] q[1]\n[x] q[1]\n", "q[0]~q[1] | [x]~q[1]"},
          {"[my links]\ta\n", "[my links]~a"},
      });
  check_accepted("g.csv", {{"(0, 0),(0, 1)\n", "(0, 0)~(0, 1)"}, {"from,to\n(a,b)\n", "(a~b)"}});
  CHECK(read_graph({"g.txt", "[" + repeated("(1, 2), ", 50'000) + "(2, 3)]"}).duplicates == 49'999);
  check_refused(
      "g.txt",
      {
          {"[[1 2]\n ...\n [2 3]]\n", "2: the edges are printed in brackets, but other text"},
          {"[(1, 2), (2, 3)", "1: the file ends inside brackets"},
          {"(1, 2)\n(2,)\n", "2: '(2,)' is not a pair"},
          {"{1: [2, 3], 2: [3]}", "1: this looks like a printed dictionary"},
          {"[1, 2] 0.5\n[2, 3] 0.5\n", "1: '[1', '2] 0.5' is no edge: brackets"},
          {"(1, 2) 5\n(2, 3) 7\n", "1: '(1, 2)', '5' is no edge: brackets"},
          {"edge(a,b).\nedge(b,c).\n", "1: 'edge(a', 'b).' is no edge: brackets"},
          {"The chip\n(1, 2)\n(2, 3)\n(3, 4)\n",
           "2: an edge needs two names, and column 2 is empty; pairs in brackets"},
          {"<1, 2>\n<2, 3>\n", "1: '<1', '2>' is no edge: brackets"},
          {"(1, 2), (2, 3), (3, 4)\n", "1: '(1, 2)', '(2, 3)', '(3, 4)' is no edge"},
      });
}

TEST_CASE("dashes, arrows and colons are no vertices") {
  for (const std::string sign : {" - ", " – ", " — ", " --> ", " <- ", " <=> ", " → ", " : ", ": ",
                                 " ~ ", "->", "--", "<->", "↔", ",-,", "\t->\t"}) {
    check_accepted("g.txt", {{parted("a%b\nb%c\n", sign), abc}});
  }
  check_accepted(
      "g.txt", {
                   {"1-2\n2-3\n", path_123},
                   {"a -- b;\nb -- c;\n", abc},
                   {"a - b: 5\nb - c: 7\n", abc},
                   {"src port dst vlan\na - b 7\nb - c 7\n", abc},
                   {"host_a,label,host_b,vlan\na,-,b,7\nb,-,c,7\n", abc},
                   {"a - b\nb - c\n", abc, "", {.columns = {"1", "3"}}},
                   {"a - b x\nb - c y\n", abc, "", {.columns = {"1", "2"}}},
                   {"a - b 2.5\nb - c 1\n", abc},
                   {"leaf-1->leaf-2\n", "leaf-1~leaf-2"},
                   {"New York - San Jose\nSan Jose - Reno\n", "New York~San Jose | San Jose~Reno"},
                   {"Paris - Nord,Lille\nLille,Lyon\n", "Paris - Nord~Lille | Lille~Lyon"},
                   {"a b -\nb c -\n", abc, "ignored the rest"},
                   {"fe80:: fe81::\n", "fe80::~fe81::"},
               });
  check_refused(
      "g.txt",
      {
          {";\n;\n", "1: an edge needs two names", {.delimiter = ','}},
          {"a -> b -> c\n", "1: this looks like a path"},
          {"a-b\nb-c\n",
           "2: an edge needs two names, and column 2 is empty; if 'b-c' is an edge, pass "
           "--delimiter '-'"},
          {"s1 e0 -- s2 e0\ns1 e1 -- s3 e0\n", "1: 's1', 'e0', '--', 's2', 'e0' is no edge"},
          {"1. a - b\n2. b - c\n", "1: '1.', 'a', '-', 'b' is no edge"},
          {"a->b 5\nb->c 7\n", "1: 'a->b', '5' is no edge"},
          {"a: b, c\nb: c, d\n",
           "1: 'a: b', 'c' is no edge: this looks like a vertex and its neighbors"},
      });
}

TEST_CASE("counts that the rest bears out are no edge") {
  const std::string counted = "as counts";
  check_accepted("g.txt",
                 {
                     {"4 2\n1 2 1\n2 3 -1\n", path_123 + " | 4", "4 vertices and 2 edges"},
                     {"3 2\n1 2\n2 3\n", path_123, "--header no"},
                     {"5 3\n1 2\n1 3\n2 3\n", "1~2 | 1~3 | 2~3 | 4 | 5", counted},
                     {"3 4\n1 2\n1 3\n2 3\n", "3~4 | 1~2 | 1~3 | 2~3", "could be the numbers"},
                     {"3 2\n0 1\n1 2\n", "0~1 | 1~2", counted},
                     {"2 4\n1 2 .5\n2 3 .5\n", path_123 + " | 4", counted},
                     {"3\n1 2\n2 3\n", path_123, "3 vertices"},
                     {"2\n1 2\n2 3\n", path_123, counted},
                     {"4\n2\n1 2\n2 3\n", path_123 + " | 4", "2 lines from this one"},
                     {"3 3 2\n1 2 .5\n2 3 .5\n", path_123, counted},
                     {"nodes 4\nedges 2\n1 2\n2 3\n", path_123 + " | 4", counted},
                     {"V 4\nE 2\n1 2\n2 3\n", path_123 + " | 4", counted},
                     {"n 3\nm 2\n1 2\n2 3\n", path_123, counted},
                     {"v 1\ne 2\nw 2\n", "v~1 | e~2 | w~2"},
                     {"n=3 m=2\n1 2\n2 3\n", path_123, counted},
                     {"3 2\nash elm\nelm fir\n", trees, counted},
                     {"3 1 2\n2\n1 2 1Gbps 1ms\n2 3 1Gbps 1ms\n", path_123, counted},
                     {"4 2\n1 2 1\n2 3 1\n", path_123 + " | 4", counted, {.columns = {"1", "2"}}},
                     {"9 9\n1 2 .5\n2 3 .5\n", path_123, "", {.header = true}},
                     {"3 2\n1 2\n1 3\n", "3~2 | 1~2 | 1~3", "", {.header = false}},
                     {"9 2\n2 3\n3 4\n", "9~2 | 2~3 | 3~4", "could be the numbers"},
                     {"3 2\n2 1\n1 0\n", "3~2 | 2~1 | 1~0", "could be the numbers"},
                     {"2 edges, 4 nodes\n1 2\n2 3\n", path_123 + " | 4", counted},
                     {"5 9\n1 2\n2 3\n", "5~9 | " + path_123},
                     {"1 2\n2 3 .5\n3 4 .5\n", path_123 + " | 3~4"},
                 });
  const GraphFile sparse = read_graph({"g.txt", "900 499\n" + path_lines(1, 500)});
  CHECK(sparse.graph.vertices() == 900);
  CHECK(sparse.graph.edges.size() == 499);
  const Graph late = read_graph({"g.txt", "400 499\n" + path_lines(1, 500)}).graph;
  CHECK(sketch(late).starts_with("400~499 | 1~2 | 2~3"));
  CHECK(late.edges.size() == 500);
  check_refused(
      "g.txt",
      {
          {"5 4\n1 2 1\n2 3 -1\n",
           "1: '5', '4' looks like counts, which the 2 edges below do not bear out"},
          {"nodes 2\nedges 7\n1 2\n2 3\n", "1: 'nodes', '2' looks like counts"},
          {"7 3 9\n4 5 6\n0 4 1Gbps 1ms\n1 4 1Gbps 1ms\n", "1: '7', '3', '9' looks like counts"},
          {"3 1 2\n2\n1 2 1Gbps 1ms\n2 3 1Gbps 1ms\nFirst line: the counts\n",
           "3: more than two names on a line: line 1 could hold counts, and this does not"},
      });
}

TEST_CASE("a matrix is no list of edges") {
  const std::string refusal = "1: this is an adjacency matrix";
  for (const std::string text :
       {"0 1 1\n1 0 0\n1 0 0\n", "0.0e+00,1.0e+00,0.0e+00\n1,0,1\n0,1,0\n", "0 5 7\n5 0 2\n7 2 0\n",
        "0 5 0 1\n0 0 2 0\n7 0 0 3\n0 0 9 0\n", "2 -1 0 0\n-1 3 -1 0\n0 -1 2 4\n0 0 4 1\n",
        "3\n0 1 1\n1 0 0\n1 0 0\n", "a,b,c\n0,1,1\n1,0,0\n1,0,0\n", "0,1,2\n0,1,1\n1,0,0\n1,0,0\n",
        "node,a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n", "a 0 1 1\nb 1 0 0\nc 1 0 0\n",
        "[[0 1 1]\n [1 0 0]\n [1 0 0]]\n", "[[0, 1, 1], [1, 0, 0], [1, 0, 0]]", "0\n1 0\n1 1 0\n",
        "1 1 0 0\n0 1 1 0\n0 0 1 1\n", "[[0, 1, 2, 3, 4], [1, 2, 3, 4, 0]]"}) {
    check_refused("g.txt", {{text, refusal}});
  }
  check_refused("g.txt", {{repeated(repeated("0 1 ", 300) + "\n", 600), refusal}});
  check_refused("g.adj", {{"0 1 1\n1 0 0\n1 0 0\n", refusal}});
  check_accepted("g.txt", {{"1 2 3\n2 3 1\n3 1 2\n", path_123 + " | 3~1", "ignored the rest"},
                           {"a b 1\nb c 0\nc d 1\n", abc + " | c~d"}});
  CHECK(read_graph({"g.adj", "0 1 2 3\n1 0 3 2\n2 3 0 1\n3 2 1 0\n"}).graph.edges.size() == 6);
}

TEST_CASE("other formats of lines are refused by what they look like") {
  const std::string like = " this looks like ";
  check_refused(
      "g",
      {
          {"1 New Elm\n2 fir\n#\n1 2 likes\n", like + "Trivial Graph Format"},
          {"nodedef> name VARCHAR\na\n", like + "GDF"},
          {"LEDA.GRAPH\nvoid\nvoid\n", like + "LEDA"},
          {"DL N = 3\nformat = edgelist1\ndata:\n1 2\n", like + "UCINET"},
          {"% c\n*Vertices 2\n*Edges\n1 2\n", like + "Pajek"},
          {"graph TD\na --> b\n", like + "Mermaid"},
          {"NAME : x\nEDGE_DATA_SECTION\n1 2\n", like + "TSPLIB"},
          {"{{- $n := 3 }}\nname: x\n", like + "a template"},
          {"1 ash\n2 elm\n3 fir\n1 2\n", "4: the lines above this look like a list of vertices"},
          {"ash pp elm\nelm pp fir\n", "1: columns 1 and 3 look like the ends"},
          {"1 pp 2\n2 pp 3\n", "1: columns 1 and 3 look like the ends"},
          {"<a> <p> <b> .\n<b> <q> <c> .\n", "1: columns 1 and 3 look like the ends"},
          {"s1 e0 s2 e0\ns2 e1 s3 e0\n", "1: columns 1 and 3 look like the ends"},
          {"c0,ash,elm\nc1,elm,fir\n", "1: columns 2 and 3 look like the ends"},
          {"t # 0\nv 0 C\nv 1 O\ne 0 1 1\n", "2: each line starts with its kind"},
          {"a 2\nb {}\nc {}\nb 0\n", "2: 'b', '{}' is no edge: attributes stand"},
          {"a 1 2 7\na 2 3 7\n", "1: each line starts with its kind"},
          {"# a\nb 1.0\nc 2.0\n# b\nc 0.5\n", "2: 'b', '1.0' is no edge: fractions"},
          {"1 0.5 0.7\n2 0.1 0.9\n", "1: '1', '0.5', '0.7' is no edge: fractions"},
          {"width = 3\nheight = 4\n", "1: 'width', '=', '3' is no edge"},
          {"a b\nb c\nEOF\n",
           "3: an edge needs two names, and column 2 is empty; this does not look"},
      });
  check_refused("g.sif", {{"a pp b c\n", like + "Cytoscape"}});
  check_accepted("g.tgf", {{"a b\n", "a~b", "", {.format = Format::edgelist}}});
  check_accepted("g.txt", {
                              {"s1 h1\ns2 h2\n# trunks\ns1 s2\n", "s1~h1 | s2~h2 | s1~s2"},
                              {"a b\n#\nb c\n", abc},
                              {"1 tea 2\n2 rum 1\n", "1~tea | 2~rum"},
                              {"a b 1\na c 2\n", "a~b | a~c"},
                          });
}

TEST_CASE("adjacency lists honor their separator") {
  const std::string woods = "New Elm~Old Oak | Old Oak~Fir";
  for (const std::string sign : {"\t", "|", ";", ",", ", ", " | ", ": ", " -> "}) {
    check_accepted("g.adjlist", {{parted("New Elm%Old Oak\nOld Oak%Fir\nFir\n", sign), woods}});
  }
  const std::string fork = "a~b | a~c | b~c";
  check_accepted("g.adjlist",
                 {
                     {"a: b c\n", "a~b | a~c"},
                     {"a:b,c\nb:c\n", fork},
                     {"a:1 b:1\n", "a:1~b:1"},
                     {"a|b|c\nb|c\n", fork},
                     {"a\tb c\nb\tc\n", fork},
                     {"a\tb,c\nb\tc\n", fork},
                     {"a b c\nb\tc\n", fork},
                     {"a - b c\nb - c\n", fork},
                     {"a: [b, c]\nb: [c]\nc: []\n", fork},
                     {"'a': ['b', 'c'],\n'b': {'c'}\n", fork},
                     {"node,neighbors\na,b,c\nb,c\n", fork, "as a header"},
                     {"a/b/c\nb/c\n", fork, "", {.delimiter = '/'}},
                     {"1\t2 3\n4\t2 3\n", "1~2 | 1~3 | 4~2 | 4~3"},
                     {"Doe, J.\tRoe, K.\n", "Doe, J.~Roe, K."},
                     {"a\tb c\n", "a~b | a~c", "--delimiter tab"},
                     {"a\tb c\n", "a~b c", "", {.delimiter = '\t'}},
                     {"a,1 b,2\n", "a,1~b,2", "", {.delimiter = ' '}},
                     {"s1|e0 s2|e0\ns2|e0 s3|e1\n", "s1|e0~s2|e0 | s2|e0~s3|e1"},
                     {"q[0] q[1]\n", "q[0]~q[1]"},
                     {"(0, 0) (0, 1)\n(1, 1): (0, 0)\n", "(0, 0)~(0, 1) | (1, 1)~(0, 0)"},
                     {"a\tb,d\nb\tc,e\n", "a~b | a~d | b~c | b~e"},
                     {"3 2\n0 1\n1 2\n2\n", "3~2 | 0~1 | 1~2", "numbers of vertices and edges"},
                 });
  check_refused("g.adjlist",
                {
                    {"a/b/c\nb/c\n", "1: no line has two names; if '/' parts them"},
                    {"a 2\nb\nc\nb 1\nc\n", "1: this looks like networkx's multiline"},
                    {"1\t2,5\t3,7\n2\t3,1\n", "1: the neighbors seem to come with weights"},
                    {"{1: [2, 3],\n 2: [3]}\n", "1: '{1: [2' opens a bracket"},
                });
}
