#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <map>
#include <span>
#include <string_view>
#include <vector>

#include "chromesh/coordinator/chains/commit_log.hpp"
#include "chromesh/node/program/program.hpp"

namespace chromesh {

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
  /// With a stream, writes one line of JSON for each chain.
  ChainLog(std::function<std::string_view(VertexId)> name_of, std::ostream* jsonl_or_null);

  /// Also appends each chain to `chains`, which must outlive the log.
  void keep_in(std::vector<ShiftedChain>& chains) { kept_ = &chains; }

  /// Takes the events in the order of their rounds.
  void add(VertexId vertex, const Event& event);
  void finish();

  const ChainStats& stats() const { return stats_; }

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

  std::function<std::string_view(VertexId)> name_of_;
  std::ostream* out_;
  std::vector<ShiftedChain>* kept_ = nullptr;
  std::uint32_t epoch_ = 0;
  std::vector<Piece> pieces_;  // of epoch_
  CommitLog commits_;
  ChainStats stats_;
};

}  // namespace chromesh
