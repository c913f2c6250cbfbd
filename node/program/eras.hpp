#pragma once

#include <map>

#include "chromesh/node/program/program.hpp"

namespace chromesh {

/// The stretch of a run from one start of all programs to the next.
struct Era {
  const Algorithm* algorithm = nullptr;
  std::uint64_t rounds_before = 0;

  /// The round as its programs count it.
  Round own(Round round) const { return {round.slot, round.tick - rounds_before}; }
};

/// Makes the algorithms of restarts, each once, and keeps them for as long as programs may run.
class Restarts {
 public:
  /// The entry must outlive it.
  Restarts(const AlgorithmEntry& entry, Parameters first)
      : entry_(entry), first_(std::move(first)) {}

  /// Throws as AlgorithmEntry::make.
  const Algorithm& algorithm(std::uint32_t vertices, std::uint32_t max_degree) {
    std::unique_ptr<Algorithm>& made = made_[{vertices, max_degree}];
    if (made) return *made;
    Parameters parameters = first_;
    parameters.id_limit = first_.id_bound();
    parameters.vertices = vertices;
    parameters.max_degree = max_degree;
    parameters.restarted = true;
    made = entry_.make(parameters);
    return *made;
  }

 private:
  const AlgorithmEntry& entry_;
  Parameters first_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::unique_ptr<Algorithm>> made_;
};

}  // namespace chromesh
