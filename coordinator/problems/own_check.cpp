#include "chromesh/coordinator/problems/own_check.hpp"

#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

Solution solution_of(const Job& job, const RunResult& result) {
  const topology::Graph& graph = job.network.graph();
  Solution solution{job.parameters, {}, {}};
  std::vector<std::size_t> places(graph.vertices());
  for (std::uint32_t position = 0; position < graph.vertices(); ++position) {
    const VertexId id = job.network.id_at(position);
    if (!job.history->is_present(id)) continue;
    places[position] = solution.vertices.size();
    solution.vertices.push_back(
        {job.network.told_id(id), graph.names[position], job.inputs.of_vertex(id),
         result.vertex_values.empty() ? std::nullopt : result.vertex_values[position]});
  }
  const auto if_any = [](std::uint32_t value) {
    return value == no_value ? std::nullopt : std::optional(value);
  };
  for (std::uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
    if (!job.history->is_up(edge)) continue;
    solution.edges.push_back({places[graph.edges[edge].source], places[graph.edges[edge].target],
                              job.inputs.of_edge(edge), if_any(result.at_source[edge]),
                              if_any(result.at_target[edge])});
  }
  return solution;
}

}  // namespace

std::string own_check(const Job& job, const RunResult& result) {
  if (!job.entry.check || result.outcome != Outcome::finished) return {};
  try {
    return printable(job.entry.check(solution_of(job, result)));
  } catch (...) {
    return "the checker itself failed: " + printable(current_exception_text());
  }
}

}  // namespace chromesh::coordinator
