// Writes graphs and colorings. Edges keep their order and direction wherever the format allows.
#pragma once

#include <iosfwd>
#include <span>

#include "chromesh/topology/format.hpp"
#include "chromesh/topology/graph.hpp"

namespace chromesh::topology {

std::span<const Format> graph_output_formats();
std::span<const Format> coloring_output_formats();
std::span<const Format> schedule_output_formats();

/// Whether the format can hold a vertex without edges.
bool keeps_isolated_vertices(Format format);
/// Whether the format replaces the names by 1..n.
bool numbers_from_one(Format format);

/// Formats that number their vertices do so in the order of Graph::names. CSV and TSV put a '
/// before a name that looks like a formula. Throws InputError, before it writes, if the format
/// cannot hold the graph.
void write_graph(std::ostream& out, const Graph& graph, Format format);

void write_coloring(std::ostream& out, const Graph& graph, const Coloring& coloring, Format format);

/// The edges grouped by color, each color a time slot; uncolored ones come last, without a slot.
void write_schedule(std::ostream& out, const Graph& graph, const Coloring& coloring, Format format);

/// Text as a cell that a spreadsheet neither splits nor runs as a formula.
std::string csv_cell(std::string_view text);

/// The format that an output's name asks for; the first of `allowed` if it has no extension, like -
/// or /dev/stdout. Throws InputError for any other extension.
Format output_format(const std::string& path, std::span<const Format> allowed);

}  // namespace chromesh::topology
