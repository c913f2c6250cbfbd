// Checks a coloring from its definition, with no code in common with the algorithms.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "chromesh/topology/graph.hpp"

namespace chromesh::topology {

struct Verdict {
  std::uint64_t uncolored = 0;
  std::uint64_t colors_used = 0;
  /// How often an edge has the color of an earlier edge at one of its ends.
  std::uint64_t conflicts = 0;
  /// Edges whose color is not in the palette.
  std::uint64_t outside_palette = 0;
  /// The first few conflicts and colors outside the palette, in words and in the order of the
  /// edges. An uncolored edge is not a problem.
  std::vector<std::string> problems;
  /// For each of `problems`, the position in Graph::edges of the (later) edge that it names.
  std::vector<std::size_t> problem_edges;

  /// True of a partial coloring too.
  bool proper() const { return conflicts == 0 && outside_palette == 0; }
  bool complete() const { return uncolored == 0; }
};

/// The colors allowed are 0..`palette`-1. `coloring` must have an entry for each edge.
Verdict verify(const Graph& graph, const Coloring& coloring, std::uint64_t palette);

/// "'a' -- 'b'", for a message.
std::string describe_edge(const Graph& graph, std::size_t edge);

}  // namespace chromesh::topology
