#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "chromesh/support/errors.hpp"

namespace chromesh::topology {

/// Two positions in Graph::names, in the order in which the input gave them.
struct Edge {
  std::uint32_t source = 0;
  std::uint32_t target = 0;

  friend bool operator==(const Edge&, const Edge&) = default;
};

/// The same number for both directions of an edge, and for no other edge.
constexpr std::uint64_t undirected_key(Edge edge) {
  return edge.source < edge.target ? std::uint64_t{edge.source} << 32 | edge.target
                                   : std::uint64_t{edge.target} << 32 | edge.source;
}

/// Where a file places a vertex: x grows to the east or right, y to the north or top.
struct Position {
  double x = 0;
  double y = 0;
  /// Whether they are a longitude and a latitude, in degrees.
  bool geographic = false;

  friend bool operator==(const Position&, const Position&) = default;
};

/// A machine that a topology places vertices on.
struct Host {
  std::string name;
  /// Positions in Graph::names, ascending; never empty.
  std::vector<std::uint32_t> vertices;

  friend bool operator==(const Host&, const Host&) = default;
};

/// By name, an attribute's text for each vertex or each edge; empty where the input has none.
using Attributes = std::map<std::string, std::vector<std::string>, std::less<>>;

/// A simple undirected graph.
struct Graph {
  /// In natural order (a2 before a10), so that no position depends on the order of a file's lines.
  std::vector<std::string> names;
  /// In the input's order.
  std::vector<Edge> edges;
  /// Empty if the input places no vertex; otherwise one entry for each of `names`.
  std::vector<std::optional<Position>> positions = {};
  /// In the input's order. If there are any, each vertex is on exactly one.
  std::vector<Host> hosts = {};
  /// Only to show: empty if the input labels no vertex; otherwise a text, perhaps empty, for each.
  std::vector<std::string> labels = {};
  /// Those that ReadOptions asked for.
  Attributes edge_attributes = {};
  Attributes vertex_attributes = {};

  std::uint32_t vertices() const { return static_cast<std::uint32_t>(names.size()); }
  std::uint32_t max_degree() const;
};

/// A color for each of Graph::edges.
using Coloring = std::vector<std::uint32_t>;
inline constexpr std::uint32_t uncolored = std::numeric_limits<std::uint32_t>::max();

}  // namespace chromesh::topology
