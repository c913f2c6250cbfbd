// The paper's definitions of shifts and self-avoiding chains, on the whole graph at once.
// Nothing here is shared with the algorithms that it checks.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "chromesh/topology/graph.hpp"

namespace chromesh::test {

inline void demand(bool holds, const char* text) {
  if (!holds) throw std::runtime_error(text);
}

/// Vertices are positions in the graph, which for generated graphs are also their names and IDs.
struct ChainStep {
  std::uint32_t center = 0;
  std::vector<std::uint32_t> fan;
  std::vector<std::uint32_t> path;  ///< from the fan's last leaf on
};

struct Chain {
  std::vector<ChainStep> steps;
  std::uint32_t epoch = 0;
  std::uint32_t color = 0;

  std::set<std::uint32_t> vertices() const;
};

/// Reads the lines of --chains.
std::vector<Chain> parse_chains(const std::string& jsonl);

/// A partial coloring with `palette` colors, or Δ+1. Each method throws std::runtime_error, with
/// the reason, rather than let it become improper or accept a chain that is not self-avoiding.
class Board {
 public:
  Board(const topology::Graph& graph, const topology::Coloring& coloring,
        std::optional<std::uint64_t> palette = {});

  const topology::Coloring& coloring() const { return coloring_; }
  std::uint32_t color(std::uint32_t u, std::uint32_t v) const { return coloring_[edge(u, v)]; }
  bool is_available(std::uint32_t vertex, std::uint32_t color) const;

  /// Shift(χ, C), edge by edge. Returns the edge that is left uncolored.
  std::size_t shift(const Chain& chain);

  /// Shifts the chain and gives its last edge the chain's color.
  void augment(const Chain& chain) { paint(shift(chain), chain.color); }

 private:
  std::size_t edge(std::uint32_t u, std::uint32_t v) const;
  void paint(std::size_t edge, std::uint32_t color);

  const topology::Graph& graph_;
  std::vector<std::vector<std::size_t>> edges_at_;
  topology::Coloring coloring_;
  std::uint64_t palette_;
};

}  // namespace chromesh::test
