// Reads graphs and colorings. Both functions throw InputError, naming the file, line and cause.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "chromesh/topology/format.hpp"
#include "chromesh/topology/graph.hpp"

namespace chromesh::topology {

struct Source {
  /// "-" is standard input.
  std::string path;
  /// If given, is read in place of the file, and `path` only names it.
  std::optional<std::string_view> content = {};
};

/// Whatever is left out is detected.
struct ReadOptions {
  std::optional<Format> format = {};
  std::string encoding = {};
  /// Refuses self-loops, repeated edges, and vertices declared twice or, among others, not at all.
  bool strict = false;
  /// The attribute that names the vertices in place of their ids.
  std::string names = {};

  // For edge lists, CSV and TSV:
  /// The two ends' columns, by their names in the header or by their numbers from 1.
  std::vector<std::string> columns = {};
  /// ' ' stands for any run of blanks. Also for adjacency lists.
  std::optional<char> delimiter = {};
  std::optional<bool> header = {};

  /// The attributes or columns of edges to keep in Graph::edge_attributes.
  std::vector<std::string> edge_attributes = {};
  /// The attribute of vertices to keep in Graph::vertex_attributes, if any.
  std::string vertex_attribute = {};
};

struct GraphFile {
  Graph graph;
  Format format = Format::edgelist;
  std::uint64_t self_loops = 0;
  /// Edges that repeat or reverse an earlier one.
  std::uint64_t duplicates = 0;
  /// Everything that was dropped, merged, added or guessed.
  std::vector<std::string> warnings;
};

GraphFile read_graph(const Source& source, const ReadOptions& options = {});

struct ColoringFile {
  /// As the file has it, proper or not. Edges that the file leaves out are uncolored.
  Coloring coloring;
  /// For each edge the line that lists it, or 0.
  std::vector<std::uint32_t> lines;
  /// Rows that name no edge of the graph; the first of them in words, and its line.
  std::uint64_t foreign_rows = 0;
  std::string first_foreign_row;
  std::uint32_t first_foreign_line = 0;
  std::vector<std::string> warnings;
};

ColoringFile read_coloring(const Source& source, const Graph& graph);

}  // namespace chromesh::topology
