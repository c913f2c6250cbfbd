#include "chromesh/node/coloring/algorithms.hpp"

#include "chromesh/node/coloring/adaptive/adaptive.hpp"
#include "chromesh/node/coloring/branching/branching.hpp"
#include "chromesh/node/coloring/greedy_baseline.hpp"
#include "chromesh/node/coloring/heartbeat.hpp"
#include "chromesh/node/coloring/paper/paper.hpp"

namespace chromesh {

std::vector<AlgorithmEntry> builtin_algorithms() {
  using namespace coloring;
  using enum AlgorithmEntry::SameIn;
  // For each of those that every release keeps, the tests have a state folder of release 0.1.
  return {
      {"branching",
       "Δ+1 or --colors colors, by short chains that a branching search finds",
       {"colors", "step-length", "search-depth", "patience"},
       make_branching,
       sources},
      {"adaptive",
       "Δ+1 colors by a greedy start and short multi-step Vizing chains",
       {"step-length"},
       make_adaptive,
       every_release},
      {"paper",
       "Δ+1 colors by the algorithm of Brandt, Narayanan and Nolin, constants and all",
       {"step-length", "conflict-degree"},
       make_paper,
       sources},
      {"vizing",
       "Δ+1 colors by a greedy start and whole one-step Vizing chains",
       {"step-length"},
       make_vizing,
       every_release},
      {"greedy", "2Δ-1 colors by the greedy start alone", {}, make_greedy, every_release},
      {"heartbeat",
       "a full message on every link in every round",
       {"rounds"},
       make_heartbeat,
       every_release},
  };
}

}  // namespace chromesh
