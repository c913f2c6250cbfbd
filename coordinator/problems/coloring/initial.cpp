#include "chromesh/coordinator/problems/coloring/initial.hpp"

#include <fmt/format.h>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/read.hpp"
#include "chromesh/topology/verifier.hpp"

namespace chromesh::coordinator {

topology::Coloring read_initial(const std::string& path, const topology::Graph& graph,
                                std::optional<std::uint64_t> colors, Observer& observer) {
  topology::ColoringFile file = topology::read_coloring({path}, graph);
  for (const std::string& warning : file.warnings) observer.warning(warning);
  if (file.foreign_rows > 0) {
    observer.warning(fmt::format("{}: dropped {} for edges that the graph does not have, first {}",
                                 file_and_line(path, file.first_foreign_line),
                                 count_of(file.foreign_rows, "row"), file.first_foreign_row));
  }

  const std::uint32_t max_degree = graph.max_degree();
  const std::uint64_t palette = colors.value_or(max_degree + 1);
  std::uint64_t too_high = 0;
  std::size_t first = 0;
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    if (file.coloring[e] == topology::uncolored || file.coloring[e] < palette) continue;
    file.coloring[e] = topology::uncolored;
    if (too_high++ == 0) first = e;
  }
  if (too_high > 0) {
    const std::string limit = colors ? fmt::format("outside the palette of {}", palette)
                                     : fmt::format("above the maximum degree {}", max_degree);
    observer.warning(
        fmt::format("{}: dropped {} {}, first on {}", file_and_line(path, file.lines[first]),
                    count_of(too_high, "color"), limit, topology::describe_edge(graph, first)));
  }

  const topology::Verdict verdict = topology::verify(graph, file.coloring, palette);
  if (!verdict.proper()) {
    throw InputError(fmt::format("{}: the initial coloring is not proper: {} ({} in all)",
                                 file_and_line(path, file.lines[verdict.problem_edges[0]]),
                                 verdict.problems[0], count_of(verdict.conflicts, "conflict")));
  }
  return std::move(file.coloring);
}

}  // namespace chromesh::coordinator
