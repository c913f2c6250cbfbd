#pragma once

#include <nlohmann/json_fwd.hpp>
#include <vector>

#include "chromesh/coordinator/chains/chain_log.hpp"
#include "chromesh/coordinator/run/job.hpp"

namespace chromesh::coordinator {

/// The graph, or a neighborhood in a large one, with its colors and the chains that touch it, as
/// assets/drawing.js reads them. Its size is bounded whatever the graph's.
nlohmann::json drawing_of(const Job& job, const RunResult& result,
                          const std::vector<ShiftedChain>& chains);

/// The chain's edges in order, as positions in the graph's, each with its step and whether it
/// belongs to that step's fan.
struct ChainEdge {
  std::uint32_t edge = 0;
  std::uint32_t step = 0;
  bool in_fan = false;
};
std::vector<ChainEdge> edges_of(const Network& network, const ShiftedChain& chain);

}  // namespace chromesh::coordinator
