#include "chromesh/topology/input/bytes.hpp"
#include "reading.hpp"
#include "support/catch.hpp"

using namespace chromesh;
using namespace chromesh::topology;
using namespace chromesh::topology::testing;
using namespace std::string_literals;

namespace {

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xff);
    bytes += static_cast<char>(big_endian ? unit & 0xff : unit >> 8);
  }
  return bytes;
}

}  // namespace

TEST_CASE("edge lists of SNAP, KONECT and networkx") {
  check_accepted(
      "g.txt",
      {
          {"# FromNodeId\tToNodeId\r\n1\t2\r\n2\t3\r\n", "1~2 | 2~3"},
          {"% sym positive\n% 2 3 3\n1 2 7\t1200\n2 3\n", "1~2 | 2~3"},
          {"% bip unweighted\n1 1\n1 2\n", "L1~R1 | L1~R2", "bipartite"},
          {"a b {'weight': 2, 'kind': 'x y'}\nb c {}\n", abc},
          {"(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)~(0, 1) | (0, 1)~(1, 1)"},
          {"a b 2.5\nb c\n", abc},
          {"a -> b\nb -- c\n", abc},
          {"a b 2,5\nb c 3,5\n", abc},
          {"r#1 r#2\n# note\nr#2 s  # note\n", "r#1~r#2 | r#2~s"},
          {"  a \t b\nb    c\n\n \n", abc},
          {"a\t\tb\nb\tc\t# note\n", abc},
          {"New York\tSan Jose\nSan Jose\tAustin\n", "New York~San Jose | San Jose~Austin"},
          {"\"New York\" b\nb c\n", "New York~b | b~c"},
          {"New York, b\nb, c\n", "New York~b | b~c"},
          {"a,b,2020-01-01 10:00\nb,c,2020-01-01 11:00\n", abc, "ignored the rest"},
          {"a\u00a0b\nb c\n\x1a", abc},
          {"007 7\n7 98765432109876543210\n", "007~7 | 7~98765432109876543210"},
          {"# nothing\n", "", "nothing but comments"},
      });
}

TEST_CASE("self-loops and repeats are counted, or refused") {
  const GraphFile file = read_graph({"g", "a b\nc c\nb a\na b\n"});
  CHECK(sketch(file.graph) == "a~b | c");
  CHECK(file.self_loops == 1);
  CHECK(file.duplicates == 2);
  CHECK(file.warnings ==
        std::vector<std::string>{
            "g:2: dropped 1 self-loop",
            "g:3: merged 2 repeated or reversed edges (the first is on this line)"});
  check_refused("g", {
                         {"a b\nc c\n", "2: a self-loop at 'c'", {.strict = true}},
                         {"a b\nb c\nb a\n", "3: 'b' -- 'a' repeats an edge", {.strict = true}},
                     });
}

TEST_CASE("CSV as spreadsheets and data frames save it") {
  check_accepted(
      "g.csv",
      {
          {"a,b\nb,c", abc},
          {",,a,b\n,,b,c\n", abc},
          {"a b\nb c\n", abc},
          {"a,b,{'w': 1, 'k': 'x'}\nb,c,{}\n", abc},
          {"a|b\rb|c\r", abc},
          {"a;b;2,5\r\r\nb;c;3,5\r\r\n", abc},
          {"sep=;\na;b\nb;c\n", abc},
          {" \"a\" ,\tb \n\"b\",\t\" c\"\n", abc},
          {"source,target,\na,b,\n,,\n\nb,c,\n,,\n", abc},
          {"Weight,TO, From \n1,b,a\n2,c,b\n", abc},
          {",source,target\n0,a,b\n1,b,c\n", abc},
          {",0,1\n0,a,b\n1,b,c\n", abc},
          {"\"from\",\"to\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n", abc},
          {"#,src_node,dst_node\n1,a,b\n2,b,c\n", abc},
          {"id,node1,node2\n7,a,b\n9,b,c\n", abc},
          {"u,v,weight\na,b,1\nb,c,2\n", abc},
          {"id,person,friend,weight\n7,a,b,1\n9,b,c,2\n", abc},
          {"Links, floor 2\n\nFrom;To;Mbit\na;b;2,5\nb;c;10\n", abc},
          {"Exported,today\n,\nfrom,to\na,b\nb,c\n", abc, "1: skipped 1 line above the table"},
          {"Links\na,b\nb,c\n", abc, "1: skipped 1 line above the table"},
          {"from,to,km\n,,(km)\na,b,1\nb,c,2\nTotal,,3\n", abc, "2: skipped 2 rows"},
          {"from,to\na,b\nfrom,to\nb,c\n", abc, "3: skipped 1 repeated header"},
          {"# made by hand, twice\nfrom,to\na,b\nb,c\n", abc},
          {"Doe, J.;Roe, K.\nRoe, K.;b\n", "Doe, J.~Roe, K. | Roe, K.~b"},
          {"from,to\n\"x, \"\"y\"\"\",\"two\nlines\"\n", "x, \"y\"~two\nlines"},
          {"from,to\n\"Al\" Y,5\" disk\n", "\"Al\" Y~5\" disk"},
          {"node1,node2\nnode3,node4\n", "node1~node2 | node3~node4", "could be a header"},
          {"u,v\nv,w\n", "u~v | v~w"},
      });
  check_accepted("g.tsv", {{"a\tb\t\nb\tc\t\n", abc}, {"a, x\tb\nb\tc, y\n", "a, x~b | b~c, y"}});
}

TEST_CASE("a guess is announced, and an option overrules it") {
  check_accepted("g.csv",
                 {
                     {"node1,node2\na,b\nb,c\n", abc, "--header no"},
                     {"left side,right side\n1,2\n2,3\n", "1~2 | 2~3", "--header no"},
                     {"x,y\n1,2\n", "x~y | 1~2", "", {.header = false}},
                     {"Person,Friend\na,b\nb,c\n", "Person~Friend | " + abc, "--header yes"},
                     {"Person,Friend\na,b\nb,c\n", abc, "", {.header = true}},
                     {"3,2\n1,2\n1,3\n", "3~2 | 1~2 | 1~3", "numbers of vertices and edges"},
                     {"1,2,5\n2,3,7\n", "1~2 | 2~3", "--format adjlist"},
                     {"x,a,b\ny,b,c\n", abc, "", {.columns = {"2", "3"}}},
                     {"Title\nP,Q,R\nb,x,a\nc,y,b\n", abc, "", {.columns = {"r", "P"}}},
                     {"a;x,b\nb,c;y\n", "a;x~b | b~c;y", "", {.delimiter = ','}},
                     {"source_id,source_name,target_id,target_name\na,A,b,B\n", "a~b", "--columns"},
                     {"from,to\n#a,b\n", "#a~b", "2: read 1 row"},
                     {"from,to\na,#N/A\n", "a~#N/A", "missing value"},
                     {"from,to\n1,2\n2.0,3\n", "1~2 | 2.0~3", "look alike"},
                     {"from,to\n\u00e9,a\ne\u0301,a\n", "\u00e9~a | e\u0301~a", "look alike"},
                 });
}

TEST_CASE("a table that leaves a question open is refused") {
  check_refused(
      "g.csv",
      {
          {"", " the file is empty"},
          {",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "1: this is an adjacency matrix"},
          {"a,b\nc\n", "2: an edge needs two names, and column 2 is empty"},
          {"from,to\n,b\n", "2: an edge needs two names, and column 1 is empty"},
          {"from,to\nDoe, J.,b\n", "2: 3 columns where 2 were expected"},
          {"from,to\n\"a,b\nb,c\n", "2: a quote opens a cell and does not close it"},
          {"from,to\n\"a,b\n\"c\",d\n", "2: a quote opens a cell and does not close it"},
          {"a;x,b\nb;y,c\n", "1: the columns could be separated by ',' or by ';'"},
          {"p,q,r,km\na,b,c,1\nb,c,d,2\n", "1: cannot tell which columns"},
          {"target,kind,weight\na,x,1\n", "1: only one end"},
          {"source,source,target\na,b,c\n", "1: two columns have the same heading"},
          {"0,a,b\n1,b,c\n", "1: the first column could be row numbers or vertices"},
          {"a,b\nfrom,to\nb,c\n", "2: line 1 looks like an edge"},
          {"from,to\na,b\n", "1: there is no column 'peer'", {.columns = {"from", "peer"}}},
          {"a,b\n", " --columns names a column twice", {.columns = {"1", "1"}}},
          {"from,to\na,\x1b[2Jb\n", "2: the name '\\x1b[2Jb' has a control character"},
      });
  check_refused("g.txt", {
                             {"a b\nNew York b\n", "2: more than two names on a line"},
                             {"1 2 3\n2 3\n", "1: more than two names on a line"},
                             {"0,0 0,1\n0,1 1,1\n", "1: the columns could be separated by ','"},
                         });
}

TEST_CASE("adjacency lists") {
  check_accepted("g.adjlist", {
                                  {"# c\na b c\n\nb c # c\nd\n", "a~b | a~c | b~c | d"},
                                  {"a: b, c\nd:\n", "a~b | a~c | d"},
                                  {"\"a x\"\u00a0(0, 1)\n", "a x~(0, 1)"},
                              });
  check_refused("g.adjlist", {{"a 1\nb {'weight': 2}\n", "2: an adjacency list has only names"}});
}

TEST_CASE("encodings") {
  const std::string cities = "Zürich~€😀";
  check_accepted("g.txt",
                 {
                     {"\ufeffZürich €😀\n", cities},
                     {utf16(u"\ufeffZürich\t€😀\r\n", false), cities},
                     {utf16(u"\ufeffZürich €😀", true), cities},
                     {utf16(u"Zürich €😀\n", false), cities},
                     {"\xff\xfe\0\0a\0\0\0 \0\0\0b\0\0\0"s, "a~b"},
                     {"# c\nZ\xfcrich \x80", "Zürich~€", "2: not UTF-8, so read as Windows-1252"},
                     {"\xc6 \xe6\n", "Ж~ж", "", {.encoding = "windows-1251"}},
                 });
  check_refused("g.txt", {
                             {"ü a\nb \xfc\n", "2: byte 0xfc is not valid in UTF-8"},
                             {"b \xfc\nü ä\n", "1: byte 0xfc is not valid in UTF-8"},
                             {"\xff\xfe\x61\0\0\xd8\x61\0"s, "1: byte 0x00 is not valid in UTF-16"},
                             {"a b\nb c\nc d\0\n"s, "3: a zero byte"},
                             {"a b", "1: this system does not know", {.encoding = "nonesuch"}},
                             {"PK\3\4", "1: the file is a zip archive or a spreadsheet"},
                         });
}

TEST_CASE("a character or a line end may straddle two chunks") {
  for (std::size_t shift = 0; shift < 12; ++shift) {
    const std::string narrow = "#" + std::string(chunk_bytes - shift - 1, ' ') + "\r\n😀 b\r\n";
    const std::u16string wide =
        u"\ufeff#" + std::u16string(chunk_bytes / 2 - shift - 2, ' ') + u"\r\n😀 b\r\n";
    check_accepted("g.txt", {{narrow, "😀~b"}, {utf16(wide, false), "😀~b"}});
    check_refused("g.txt", {{narrow + "c\r\n", "3: an edge needs two names"}});
  }
}

TEST_CASE("tables past the limits") {
  check_refused("g.txt", {
                             {"a " + std::string(4097, 'b'), "1: the name 'bbbb"},
                             {repeated("a,", 100'001), "1: more columns than the limit"},
                         });
}

TEST_CASE("colorings are matched to the graph by name") {
  const Graph graph = read_graph({"g.txt", "1 =b\n=b \u00e9\n\u00e9 -4\n"}).graph;
  const auto colors = [&](const std::string& text) {
    return read_coloring({"c.csv", text}, graph).coloring;
  };
  const Coloring expected = {0, uncolored, 2};
  CHECK(colors("source,target,color\n1,'=b,0\n'=b,é,\né,-4,2\n") == expected);
  CHECK(colors("Colour;To;From\r\n2,0;é;-4\r\n0;1;=b\r\n") == expected);
  CHECK(colors(",source,target,color\n0,1.0,'=b,0.0\n1,'=b,é,NA\n2,e\u0301,-4.0,2.0\n") ==
        expected);
  CHECK(colors("1 =b 0\né -4 2\n") == expected);

  const ColoringFile stale =
      read_coloring({"c.csv", "from,to,slot\n1,x,0\n1,é,1\n1,=b,3\n"}, graph);
  CHECK(stale.foreign_rows == 2);
  CHECK(stale.first_foreign_row == "'1' -- 'x'");
  CHECK(stale.lines == std::vector<std::uint32_t>{4, 0, 0});

  CHECK_THROWS_WITH(colors("source,target\n1,=b\n"),
                    Mentions("c.csv:1: found no column of colors"));
  CHECK_THROWS_WITH(colors("1,=b,0\n=b,1,1\n"),
                    Mentions("c.csv:2: '1' -- '=b' has another color on line 1"));
  for (const std::string color : {"-1", "1.5", "red", "4294967295"}) {
    CHECK_THROWS_WITH(colors("from,to,color\n1,=b," + color),
                      Mentions("c.csv:2: '" + color + "' is no color"));
  }
}
