// One writer per format. `coloring` is null for a graph alone.
#pragma once

#include <cstdint>
#include <ostream>
#include <span>
#include <string>
#include <string_view>

#include "chromesh/topology/graph.hpp"

namespace chromesh::topology {

void write_table(std::ostream& out, const Graph& graph, const Coloring* coloring, char delimiter);
void write_json(std::ostream& out, const Graph& graph, const Coloring* coloring);
void write_graphml(std::ostream& out, const Graph& graph, const Coloring* coloring);
void write_dot(std::ostream& out, const Graph& graph, const Coloring* coloring);

/// `by_slot` holds the positions of all the edges, ordered by color.
void write_table_schedule(std::ostream& out, const Graph& graph, const Coloring& coloring,
                          std::span<const std::uint32_t> by_slot, char delimiter);
void write_json_schedule(std::ostream& out, const Graph& graph, const Coloring& coloring,
                         std::span<const std::uint32_t> by_slot);

void write_gml(std::ostream& out, const Graph& graph);
void write_yaml(std::ostream& out, const Graph& graph);

void write_dimacs(std::ostream& out, const Graph& graph);
void write_pace(std::ostream& out, const Graph& graph);
void write_metis(std::ostream& out, const Graph& graph);
void write_matrix_market(std::ostream& out, const Graph& graph);
void write_graph6(std::ostream& out, const Graph& graph);
void write_sparse6(std::ostream& out, const Graph& graph);

/// Appends text as a cell that a spreadsheet neither splits nor runs as a formula.
void append_name(std::string& row, std::string_view name, char delimiter);

/// A JSON string, quotes included. YAML reads it too.
std::string json_string(std::string_view text);

}  // namespace chromesh::topology
