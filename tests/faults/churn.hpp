// Plans that change a network, and a checker of their runs that shares no code with the product.
#pragma once

#include <map>
#include <random>
#include <set>
#include <string>

#include "chromesh/topology/graph.hpp"

namespace chromesh::testing {

/// Two names, the lesser first.
using NamedEdge = std::pair<std::string, std::string>;
using NamedColoring = std::map<NamedEdge, int>;

/// Draws changes of all four kinds, and keeps the graph that they lead to.
class Churn {
 public:
  Churn(const topology::Graph& graph, std::uint64_t seed);

  /// Adds an event, unless the one drawn is impossible or would pass that degree.
  void draw(std::uint64_t round, std::size_t most_degree);

  std::string plan() const { return "events: [" + events_ + "]"; }
  std::set<NamedEdge> edges() const;

 private:
  std::string some_vertex();

  std::mt19937_64 random_;
  std::map<std::string, std::set<std::string>> neighbors_;
  std::string events_;
};

/// Replays a chains file from an uncolored graph. The test fails at the first line after which the
/// coloring is not proper. An edge without a color has -1.
NamedColoring replay(const topology::Graph& graph, const std::string& chains);

/// From the CSV that a run writes.
NamedColoring coloring_in(const std::string& csv);

}  // namespace chromesh::testing
