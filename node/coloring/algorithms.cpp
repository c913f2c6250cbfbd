#include "chromesh/node/coloring/algorithms.hpp"

#include "chromesh/node/coloring/heartbeat.hpp"

namespace chromesh {

std::vector<AlgorithmEntry> builtin_algorithms() {
  return {
      {"heartbeat",
       "a full message on every link in every round",
       {"rounds"},
       coloring::make_heartbeat},
  };
}

}  // namespace chromesh
