#include <algorithm>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/writers/writers.hpp"

namespace chromesh::topology {
namespace {

/// An edge list has no header, so such a name could make it pass for another format.
bool resembles_syntax(std::string_view name) {
  return name.find_first_of("*/@?") == 0 || name.ends_with(':') ||
         name.find_first_of("[{(<>") != std::string_view::npos ||
         name.find("--") != std::string_view::npos;
}

}  // namespace

void append_name(std::string& row, std::string_view name, char delimiter) {
  if (std::ranges::all_of(name, [](char c) { return is_digit(c) || is_letter(c); })) {
    row += name;
    return;
  }
  // A spreadsheet would run such a name as a formula; after a ' it is text.
  const bool guarded = delimiter != ' ' && name.find_first_of("=+-@'") == 0 && !parse_number(name);
  // Quotes keep any separator that a spreadsheet might choose from starting a new cell.
  const bool quoted = name.find_first_of("#%({") == 0 ||
                      name.find_first_of(",;|\t\r\n\"") != std::string_view::npos ||
                      name.find(delimiter == ' ' ? " " : " #") != std::string_view::npos ||
                      name.find(no_break_space) != std::string_view::npos ||
                      (delimiter == ' ' && resembles_syntax(name));
  if (quoted) row += '"';
  if (guarded) row += '\'';
  for (const char c : name) row.append(c == '"' ? 2 : 1, c);
  if (quoted) row += '"';
}

namespace {

void append_ends(std::string& row, const Graph& graph, std::size_t edge, char delimiter) {
  append_name(row, graph.names[graph.edges[edge].source], delimiter);
  row += delimiter;
  append_name(row, graph.names[graph.edges[edge].target], delimiter);
}

std::string color_cell(std::uint32_t color) {
  return color == uncolored ? "" : std::to_string(color);
}

}  // namespace

void write_table(std::ostream& out, const Graph& graph, const Coloring* coloring, char delimiter) {
  const Attributes none;
  const Attributes& attributes =
      coloring == nullptr && delimiter != ' ' ? graph.edge_attributes : none;
  if (delimiter == ' ') {
    out << "# " << count_of(graph.vertices(), "vertex", "vertices") << ", "
        << count_of(graph.edges.size(), "edge") << '\n';
  } else {
    out << "source" << delimiter << "target";
    if (coloring != nullptr) out << delimiter << "color";
    for (const auto& [name, values] : attributes) {
      std::string cell(1, delimiter);
      append_name(cell, name, delimiter);
      out << cell;
    }
    out << '\n';
  }
  constexpr std::size_t ahead = 16;
  constexpr std::size_t piece_bytes = 1 << 14;
  std::string rows;
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    if (e + ahead < graph.edges.size()) {
      __builtin_prefetch(&graph.names[graph.edges[e + ahead].source]);
      __builtin_prefetch(&graph.names[graph.edges[e + ahead].target]);
    }
    append_ends(rows, graph, e, delimiter);
    if (coloring != nullptr) (rows += delimiter) += color_cell((*coloring)[e]);
    for (const auto& [name, values] : attributes)
      append_name(rows += delimiter, values[e], delimiter);
    rows += '\n';
    if (rows.size() < piece_bytes) continue;
    out << rows;
    rows.clear();
  }
  out << rows;
}

void write_table_schedule(std::ostream& out, const Graph& graph, const Coloring& coloring,
                          std::span<const std::uint32_t> by_slot, char delimiter) {
  out << "slot" << delimiter << "source" << delimiter << "target\n";
  for (const std::uint32_t e : by_slot) {
    std::string row = color_cell(coloring[e]) + delimiter;
    append_ends(row, graph, e, delimiter);
    out << (row += '\n');
  }
}

}  // namespace chromesh::topology
