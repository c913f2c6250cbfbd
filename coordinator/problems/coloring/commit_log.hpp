// The chains of `branching`, which overlap in time and are shifted one edge after another.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "chromesh/coordinator/problems/coloring/shifted_chain.hpp"
#include "chromesh/protocol/ids.hpp"

namespace chromesh::coordinator {

/// A fan around the root, and a walk from its last leaf on.
struct CommittedChain {
  struct Edge {
    VertexId far_end{};
    std::uint32_t color = raw(no_color);  ///< after the shift
  };

  VertexId root{};
  std::uint32_t epoch = 0;
  std::uint32_t leaves = 0;
  std::vector<Edge> edges = {};
  /// If not, a link went or all programs restarted before the commit got through. The edges that
  /// it did not reach are missing, or have no color.
  bool whole = true;

  /// The walk is cut into steps wherever a third color would enter a path.
  ShiftedChain in_steps() const;
  std::uint32_t step_count() const;

 private:
  /// The last edge of the path that starts at the far end of edge `first`.
  std::size_t path_end(std::size_t first) const;
};

/// Hands out chains in the order in which their roots committed them. A chain that builds on the
/// shift of another claimed its edges after that, so this is an order in which they replay.
class CommitLog {
 public:
  /// The IDs in the events must be the runtime's.
  void begin(Round round, VertexId root, const Event& committed_chain);
  void add(Round round, VertexId vertex, const Event& shifted_edge);

  /// The next chain, if it is whole or its commit was due at its next edge before that round.
  std::optional<CommittedChain> take(Round round);
  std::uint64_t begun() const { return taken() + entries_.size(); }
  std::uint64_t taken() const { return first_ - 1; }

 private:
  struct Entry {
    CommittedChain chain;
    std::uint32_t port = 0;
    std::uint64_t earlier = 0;  ///< the number of the root's chain before this one
    std::uint64_t committed_in = 0;
    std::uint64_t frame_rounds = 0;
    std::size_t heard = 0;
    bool has_end = false;

    bool is_whole() const { return has_end && heard == chain.edges.size(); }
    /// The round in which the commit reaches the edge at that place, from 1.
    std::uint64_t due_at(std::size_t place) const {
      return committed_in +
             frame_rounds * (std::max<std::size_t>(place, chain.leaves) - chain.leaves + 1);
    }
  };

  std::deque<Entry> entries_;
  std::uint64_t first_ = 1;            // the number of entries_.front()
  std::vector<std::uint64_t> latest_;  // by root, the number of its last chain, or 0
};

}  // namespace chromesh::coordinator
