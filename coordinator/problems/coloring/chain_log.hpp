#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <map>
#include <span>
#include <vector>

#include "chromesh/coordinator/problems/coloring/commit_log.hpp"
#include "chromesh/coordinator/problems/coloring/repairs.hpp"

namespace chromesh::coordinator {

struct ChainStats {
  /// Shifted chains by their number of steps. Greedily colored edges are counted apart.
  std::map<std::uint32_t, std::uint64_t> by_steps;
  std::uint64_t greedy_edges = 0;
  std::uint64_t longest_chain = 0;  ///< in edges
  std::uint64_t shifted_edges = 0;  ///< the sum of the chains' lengths
  std::uint64_t epochs = 0;         ///< the last in which a chain was shifted
};

/// What is no chain in the record of a network that changes: a change, or edges that a change has
/// left with other colors or none.
struct Interlude {
  /// How many chains come before it.
  std::size_t after_chains = 0;
  /// Among the history's.
  std::optional<std::size_t> change = {};
  Recoloring recoloring = {};
};

/// Pieces the chains together from the events of the coloring algorithms. No vertex knows a whole
/// chain, and nothing here flows back to one.
class ChainLog {
 public:
  explicit ChainLog(const Job& job);

  /// Writes one line of JSON for each chain.
  void write_to(std::ostream& out) { out_ = &out; }
  void keep() { keeps_ = true; }
  const std::vector<ShiftedChain>& kept() const { return kept_; }
  const std::vector<Interlude>& interludes() const { return interludes_; }
  void forget() {
    kept_.clear();
    interludes_.clear();
  }

  /// Takes the events in the order of their rounds.
  void add(Round round, VertexId vertex, Event event);
  void finish();

  const ChainStats& stats() const { return stats_; }
  /// A chain counts as having colored one as soon as it has begun.
  std::uint64_t open_edges() const;
  /// Only if the network may change.
  const std::optional<Repairs>& repairs() const { return repairs_; }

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
  void end_epoch();
  /// Hands out the committed chains that are over by that round, and what waited for them.
  void add_committed(Round round);
  void add_cut(const CommittedChain& chain);
  /// Does it once all chains that have been committed so far are handed out.
  void in_turn(std::function<void()> action);
  void follow_history(Round round);
  void hand_out(Interlude interlude);
  void count(std::uint32_t epoch, std::uint32_t steps, std::uint64_t edges);
  void hand_out(ShiftedChain chain);

  bool is_wanted() const { return out_ != nullptr || keeps_ || repairs_; }

  const Job& job_;
  const Network& network_;
  std::uint64_t open_at_start_;
  std::ostream* out_ = nullptr;
  bool keeps_ = false;
  std::vector<ShiftedChain> kept_;
  std::uint64_t begun_ = 0;
  std::uint32_t epoch_ = 0;
  std::vector<Piece> pieces_;  // of epoch_
  CommitLog commits_;
  std::deque<std::pair<std::uint64_t, std::function<void()>>> waiting_;
  std::optional<Repairs> repairs_;
  std::size_t changes_followed_ = 0;
  std::vector<Interlude> interludes_;
  ChainStats stats_;
};

}  // namespace chromesh::coordinator
