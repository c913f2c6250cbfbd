#pragma once

#include <map>
#include <vector>

#include "chromesh/coordinator/core/distances.hpp"
#include "chromesh/coordinator/core/job.hpp"
#include "chromesh/coordinator/problems/coloring/shifted_chain.hpp"

namespace chromesh::coordinator {

/// Edges, by their positions in the network's graph, that get these colors at once.
using Recoloring = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

/// Replays the coloring of a network that changes, and measures what each change did to it.
class Repairs {
 public:
  explicit Repairs(const Job& job);

  /// Of the edges that had a color before a change, and another by the next round with a change.
  struct Cost {
    std::uint64_t recolored_edges = 0;
    /// The hops from the nearest vertex that was told of it to the farthest end of such an edge.
    std::uint32_t reach = 0;
  };

  void shift(const ShiftedChain& chain);
  // These return what else becomes of the coloring, so that it stays proper.
  Recoloring recolor(Recoloring edges);
  Recoloring drop(VertexId vertex, std::uint32_t color);
  /// Takes the history's changes in order.
  Recoloring change(std::size_t number);
  void finish();

  /// By change.
  const std::vector<Cost>& costs() const { return costs_; }
  std::uint32_t color_of(std::uint32_t edge) const { return colors_[edge]; }
  std::uint64_t uncolored_edges() const { return uncolored_; }

 private:
  void set(std::uint32_t edge, std::uint32_t color);
  std::optional<std::uint32_t> edge_with(VertexId vertex, std::uint32_t color) const;

  const Job& job_;
  EdgeValues colors_;
  std::vector<bool> up_;
  std::uint64_t uncolored_ = 0;
  Distances distances_;

  /// Of the changes of the latest round that had any.
  std::size_t first_open_ = 0;
  std::vector<VertexId> told_;
  std::map<std::uint32_t, std::uint32_t> colors_before_;
  std::vector<Cost> costs_;
};

}  // namespace chromesh::coordinator
