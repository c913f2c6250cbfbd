#include <fmt/format.h>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/numbered.hpp"

namespace chromesh::topology {

void read_dimacs(TextInput& input, Sink& sink) {
  constexpr std::string_view comment_marks = "cC#%";
  std::string_view line = next_content(input, comment_marks).value_or("");
  if (lowercase(take_word(line)) != "p") {
    input.fail("expected the line 'p edge VERTICES EDGES' of a DIMACS or PACE file; see --format");
  }
  const std::string problem = lowercase(take_word(line));
  if (is_one_of(problem, "cnf wcnf sat hs htd")) {
    input.fail(fmt::format("a {} problem is not a graph", quote(problem)));
  }
  std::uint64_t vertex_count = take_count(input, line, "the number of vertices");
  if (problem == "ocr") {
    check_vertex_count(input, vertex_count);
    const std::uint64_t free_side = take_count(input, line, "the number of vertices");
    check_vertex_count(input, free_side);
    vertex_count += free_side;
  }
  const NumberedVertices vertices(input, vertex_count);
  const std::uint64_t promised = take_count(input, line, "the number of edges");
  check_edge_count(input, promised);
  const Line header_line = input.line();

  // In a minimum-cost flow problem, the least and the most flow come before an arc's cost.
  const int bounds = problem == "min" ? 2 : 0;
  std::uint64_t edges = 0;
  while (const auto content = next_content(input, comment_marks)) {
    line = *content;
    if (!is_digit(line[0])) {
      const std::string kind = lowercase(take_word(line));
      // Weights, coordinates and parameters.
      if (is_one_of(kind, "n v d x")) continue;
      if (!is_one_of(kind, "e a")) {
        input.fail(fmt::format("expected an edge, 'e FROM TO', found {}", quote(*content)));
      }
    }
    const std::string source = vertices.name(vertices.take(line));
    const std::string target = vertices.name(vertices.take(line));
    for (int i = 0; i < bounds; ++i) take_word(line);
    pass_weighted_edge(sink, {input.line(), source, target}, line);
    ++edges;
  }
  // Published benchmarks get this count wrong, often by a factor of two, so it is no error.
  if (edges != promised) {
    input.warn_at(header_line, fmt::format("the file promises {} but lists {}; is it whole?",
                                           count_of(promised, "edge"), edges));
  }
  vertices.declare_all(sink);
}

}  // namespace chromesh::topology
