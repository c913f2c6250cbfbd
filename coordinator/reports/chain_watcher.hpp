#pragma once

#include <optional>
#include <vector>

#include "chromesh/coordinator/chains/chain_log.hpp"
#include "chromesh/coordinator/run/observer.hpp"

namespace chromesh::coordinator {

/// Feeds a ChainLog, if the algorithm's events are those of the coloring algorithms.
class ChainWatcher final : public Observer {
 public:
  explicit ChainWatcher(std::ostream* jsonl_or_null, std::vector<ShiftedChain>* kept = nullptr)
      : out_(jsonl_or_null), kept_(kept) {}

  /// Throws InputError if there is a stream but the algorithm has no chains.
  void begin(const Network& network, const Algorithm& algorithm) override;
  void event(VertexId vertex, const Event& event) override;

  /// Call after the run.
  std::optional<ChainStats> finish();

 private:
  std::ostream* out_;
  std::vector<ShiftedChain>* kept_;
  /// By ID. The log outlasts the network, but not the graph.
  std::vector<const std::string*> names_;
  std::optional<ChainLog> log_;
};

}  // namespace chromesh::coordinator
