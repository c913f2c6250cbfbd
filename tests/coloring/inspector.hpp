// Looks into all vertices of a run of `paper` between rounds, and checks the paper's claims.
#pragma once

#include "trial.hpp"

namespace chromesh::test {

enum class Claim {
  /// Every finished candidate, cut anywhere, continues its chain to a self-avoiding one.
  self_avoidance,
  /// A successful candidate completes a terminating chain.
  termination,
  pi_1,
  pi_2,
  pi_3,
  congestion,
  /// Ports are named, the chains' colors are proper, and the independent set is large.
  selection,
};

struct Evidence {
  Trial trial;
  /// How often each claim was put to the test, and the first failure of those that failed.
  std::map<Claim, std::uint64_t> checks;
  std::map<Claim, std::string> failures;
  std::uint64_t most_paths_at_a_vertex = 0;  ///< in one subphase
  std::uint64_t largest_conflict_degree = 0;
  std::uint64_t largest_chain_color = 0;
  std::vector<std::uint64_t> shades;
};

/// Runs `paper` and checks every claim in every epoch. The options must leave the IDs as they are.
Evidence inspect(const topology::Graph& graph, JobOptions options = {});

}  // namespace chromesh::test
