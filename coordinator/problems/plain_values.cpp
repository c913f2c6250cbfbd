#include "chromesh/coordinator/problems/plain_values.hpp"

#include <nlohmann/json.hpp>
#include <ostream>

#include "chromesh/topology/write.hpp"

namespace chromesh::coordinator {

std::span<const topology::Format> PlainValues::formats(View view) const {
  static constexpr topology::Format csv = topology::Format::csv;
  return {&csv, view == View::by_edge ? 1U : 0U};
}

void PlainValues::write(std::ostream& out, View /*view*/, topology::Format /*format*/,
                        const RunResult& result) const {
  const topology::Graph& graph = job_.network.graph();
  const auto row = [&](std::uint32_t vertex, std::uint32_t neighbor, std::uint32_t value) {
    if (value == no_value) return;
    out << topology::csv_cell(graph.names[vertex]) << ','
        << topology::csv_cell(graph.names[neighbor]) << ',' << value << '\n';
  };
  out << "vertex,neighbor,value\n";
  for (std::uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
    if (!job_.history->is_up(edge)) continue;
    const auto [source, target] = graph.edges[edge];
    row(source, target, result.at_source[edge]);
    row(target, source, result.at_target[edge]);
  }
}

bool PlainValues::is_worth_writing(const RunResult& result, Destination destination) const {
  const auto is_value = [](std::uint32_t value) { return value != no_value; };
  return result.succeeded() &&
         (destination != Destination::unnamed || std::ranges::any_of(result.at_source, is_value) ||
          std::ranges::any_of(result.at_target, is_value));
}

Problem::Summary PlainValues::summary(const RunResult& result) const {
  return {(result.succeeded() ? "Ran " : "Stopped ") + job_.entry.name};
}

// Version 1 of the stats has the fields of a coloring in every run.
void PlainValues::add_stats(Json& stats) const {
  for (const char* field : {"palette", "colors", "uncolored_edges", "recolored_edges"})
    stats[field] = 0;
  stats["chains"] = nullptr;
}

}  // namespace chromesh::coordinator
