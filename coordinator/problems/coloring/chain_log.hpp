#pragma once

#include <cstdint>
#include <iosfwd>
#include <map>
#include <span>
#include <vector>

#include "chromesh/coordinator/core/network.hpp"
#include "chromesh/coordinator/problems/coloring/commit_log.hpp"

namespace chromesh::coordinator {

struct ChainStats {
  /// Shifted chains by their number of steps. Greedily colored edges are counted apart.
  std::map<std::uint32_t, std::uint64_t> by_steps;
  std::uint64_t greedy_edges = 0;
  std::uint64_t longest_chain = 0;  ///< in edges
  std::uint64_t shifted_edges = 0;  ///< the sum of the chains' lengths
  std::uint64_t epochs = 0;         ///< the last in which a chain was shifted
};

/// Pieces the chains together from the events of the coloring algorithms. No vertex knows a whole
/// chain, and nothing here flows back to one.
class ChainLog {
 public:
  explicit ChainLog(const Network& network) : network_(network) {}

  /// Writes one line of JSON for each chain.
  void write_to(std::ostream& out) { out_ = &out; }
  void keep() { keeps_ = true; }
  const std::vector<ShiftedChain>& kept() const { return kept_; }
  void forget() { kept_.clear(); }

  /// Takes the events in the order of their rounds.
  void add(VertexId vertex, const Event& event);
  void finish();

  const ChainStats& stats() const { return stats_; }
  /// The chains that have colored their first edge, greedy ones included.
  std::uint64_t begun() const { return begun_; }

 private:
  /// An edge of a fan, or a vertex of a path.
  struct Piece {
    std::uint32_t root, step;
    bool on_path;
    std::uint32_t place;
    VertexId vertex;
    std::uint32_t value;

    friend auto operator<=>(const Piece&, const Piece&) = default;
  };

  void add_chain(std::span<const Piece> pieces);
  void add_committed(bool at_end);
  void count(std::uint32_t epoch, std::uint32_t steps, std::uint64_t edges);
  void hand_out(ShiftedChain chain);
  void write(const ShiftedChain& chain);
  bool is_wanted() const { return out_ != nullptr || keeps_; }

  const Network& network_;
  std::ostream* out_ = nullptr;
  bool keeps_ = false;
  std::vector<ShiftedChain> kept_;
  std::uint64_t begun_ = 0;
  std::uint32_t epoch_ = 0;
  std::vector<Piece> pieces_;  // of epoch_
  CommitLog commits_;
  ChainStats stats_;
};

}  // namespace chromesh::coordinator
