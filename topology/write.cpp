#include "chromesh/topology/write.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/writers/writers.hpp"

#include <fmt/format.h>

namespace chromesh::topology {
namespace {

using enum Format;

constexpr std::array for_graphs = {edgelist, csv,    tsv,  graphml, gml, dot,    json,
                                   yaml,     dimacs, pace, metis,   mtx, graph6, sparse6};
constexpr std::array for_colorings = {csv, tsv, json, graphml, dot};
constexpr std::array for_schedules = {csv, tsv, json};

void require_one_of(Format format, std::span<const Format> formats) {
  if (std::ranges::find(formats, format) != formats.end()) return;
  throw std::invalid_argument("no writer for " + std::string(name_of(format)));
}

char delimiter_of(Format format) { return format == csv ? ',' : format == tsv ? '\t' : ' '; }

void write(std::ostream& out, const Graph& graph, const Coloring* coloring, Format format) {
  switch (format) {
    case graphml:
      return write_graphml(out, graph, coloring);
    case dot:
      return write_dot(out, graph, coloring);
    case json:
      return write_json(out, graph, coloring);
    case gml:
      return write_gml(out, graph);
    case yaml:
      return write_yaml(out, graph);
    case dimacs:
      return write_dimacs(out, graph);
    case pace:
      return write_pace(out, graph);
    case metis:
      return write_metis(out, graph);
    case mtx:
      return write_matrix_market(out, graph);
    case graph6:
      return write_graph6(out, graph);
    case sparse6:
      return write_sparse6(out, graph);
    default:
      return write_table(out, graph, coloring, delimiter_of(format));
  }
}

}  // namespace

std::span<const Format> graph_output_formats() { return for_graphs; }
std::span<const Format> coloring_output_formats() { return for_colorings; }
std::span<const Format> schedule_output_formats() { return for_schedules; }

bool keeps_isolated_vertices(Format format) {
  return format != edgelist && format != csv && format != tsv;
}

bool numbers_from_one(Format format) {
  return format == dimacs || format == pace || format == metis || format == mtx;
}

void write_graph(std::ostream& out, const Graph& graph, Format format) {
  require_one_of(format, for_graphs);
  write(out, graph, nullptr, format);
}

void write_coloring(std::ostream& out, const Graph& graph, const Coloring& coloring,
                    Format format) {
  require_one_of(format, for_colorings);
  write(out, graph, &coloring, format);
}

void write_schedule(std::ostream& out, const Graph& graph, const Coloring& coloring,
                    Format format) {
  require_one_of(format, for_schedules);
  std::vector<std::uint32_t> by_slot(coloring.size());
  std::iota(by_slot.begin(), by_slot.end(), 0U);
  std::ranges::sort(by_slot, {}, [&](std::uint32_t e) { return std::pair(coloring[e], e); });
  if (format == json) {
    write_json_schedule(out, graph, coloring, by_slot);
  } else {
    write_table_schedule(out, graph, coloring, by_slot, delimiter_of(format));
  }
}

std::string csv_cell(std::string_view text) {
  std::string cell;
  append_name(cell, text, ',');
  return cell;
}

Format output_format(const std::string& path, std::span<const Format> allowed) {
  const std::string extension = extension_of(path);
  if (extension.empty()) return allowed.front();
  const auto format = format_of_extension(extension);
  if (format && std::ranges::find(allowed, *format) != allowed.end()) return *format;
  std::string choices;
  for (const Format choice : allowed) choices += fmt::format(" .{}", usual_extension(choice));
  throw InputError(
      fmt::format("cannot write {}: its extension must be one of{}", printable(path), choices));
}

}  // namespace chromesh::topology
