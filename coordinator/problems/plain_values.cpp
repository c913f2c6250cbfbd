#include "chromesh/coordinator/problems/plain_values.hpp"

#include <nlohmann/json.hpp>
#include <ostream>

#include "chromesh/coordinator/core/change_json.hpp"
#include "chromesh/coordinator/problems/own_check.hpp"
#include "chromesh/topology/write.hpp"

namespace chromesh::coordinator {

std::string PlainValues::check(const RunResult& result) {
  return checks_ ? own_check(job_, result) : "";
}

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
  for (std::size_t vertex = 0; vertex < result.vertex_values.size(); ++vertex) {
    if (const auto value = result.vertex_values[vertex])
      out << topology::csv_cell(graph.names[vertex]) << ",," << *value << '\n';
  }
  for (std::uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
    if (!job_.history->is_up(edge)) continue;
    const auto [source, target] = graph.edges[edge];
    row(source, target, result.at_source[edge]);
    row(target, source, result.at_target[edge]);
  }
}

bool PlainValues::is_worth_writing(const RunResult& result, Destination destination) const {
  const auto is_value = [](std::uint32_t value) { return value != no_value; };
  return result.outcome == Outcome::finished &&
         (destination != Destination::unnamed || !result.vertex_values.empty() ||
          std::ranges::any_of(result.at_source, is_value) ||
          std::ranges::any_of(result.at_target, is_value));
}

Problem::Summary PlainValues::summary(const RunResult& result) const {
  if (result.outcome != Outcome::finished) return {"Stopped " + job_.entry.name};
  return {"Ran " + job_.entry.name +
          (!checks_             ? ""
           : result.succeeded() ? "; verified by its checker"
                                : "; its checker rejects the output")};
}

// As text, since JavaScript's numbers have only 53 bits.
void PlainValues::add_report(const RunResult& result, const Excerpt& excerpt, Json& page) const {
  const auto text_of = [](std::optional<std::int64_t> value) {
    return value ? Json(std::to_string(*value)) : Json();
  };
  const auto at_end = [](std::uint32_t value) {
    return value == no_value ? Json() : Json(std::to_string(value));
  };
  Json& drawing = page["drawing"];
  Json& values = drawing["values"] = {{"vertices", Json::array()}, {"edges", Json::array()}};
  for (const VertexId id : excerpt.ids) {
    const bool has_value = !result.vertex_values.empty();
    values["vertices"].push_back(
        {has_value ? text_of(result.vertex_values[job_.network.position(id)]) : Json(),
         text_of(job_.inputs.of_vertex(id))});
  }
  for (const auto& [edge, index] : excerpt.edges) {
    const VertexId first_end = excerpt.ids[excerpt.ends[index].source];
    const bool same_way =
        job_.network.graph().edges[edge].source == job_.network.position(first_end);
    values["edges"][index] = {at_end((same_way ? result.at_source : result.at_target)[edge]),
                              at_end((same_way ? result.at_target : result.at_source)[edge]),
                              text_of(job_.inputs.of_edge(edge))};
  }
  for (const Change& change : job_.history->changes())
    add_stop(drawing, change, job_.network, excerpt);
}

// Version 1 of the stats has the fields of a coloring in every run.
void PlainValues::add_stats(Json& stats) const {
  for (const char* field : {"palette", "colors", "uncolored_edges", "recolored_edges"})
    stats[field] = 0;
  stats["chains"] = nullptr;
}

}  // namespace chromesh::coordinator
