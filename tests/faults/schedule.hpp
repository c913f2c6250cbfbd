#pragma once

#include <cstdlib>
#include <functional>
#include <random>
#include <string>

#include "faults/simulated_cluster.hpp"

namespace chromesh::testing {

inline std::uint64_t from_environment(const char* variable, std::uint64_t otherwise) {
  const char* text = std::getenv(variable);
  return text != nullptr ? std::stoull(text) : otherwise;
}

/// A run in the simulator, and the numbers of its active rounds.
struct CleanRun final : EventLog {
  CleanRun(const topology::Graph& graph, std::string_view algorithm_name,
           const coordinator::JobOptions& options = {});

  Checked result;
  std::vector<std::string> rounds;

 private:
  void begin(const coordinator::Job& job) override;
  void round(const coordinator::RoundRecord& record) override;

  const Algorithm* algorithm_ = nullptr;
};

/// A graph, an algorithm and faults that can all be masked, from one seed.
class Schedule {
 public:
  /// The seed picks the algorithm too, unless one is named.
  explicit Schedule(std::uint64_t seed, std::string algorithm_name = {});

  const CleanRun& clean() const { return *clean_; }

  /// Adds that plan's changes of the topology, to the clean run too.
  void change(const coordinator::FaultPlan& plan);

  /// Gives `check` a run in which every fault of the schedule fired, or fails the test. Where the
  /// dice fall decides that, so a run that a fault spared is checked too, and is then repeated
  /// with that fault made likelier.
  void run(const std::function<void(const ClusterRun&)>& check);

  topology::Graph graph;
  std::string name;
  coordinator::JobOptions options;
  std::uint32_t daemons = 0;
  Adversity adversity;

 private:
  std::uint32_t below(std::size_t bound) { return static_cast<std::uint32_t>(random_() % bound); }
  void draw_faults(std::uint64_t seed);
  /// Returns the names of the faults that did not fire.
  std::string sharpen(const ClusterRun& run);

  std::mt19937_64 random_;
  std::optional<CleanRun> clean_;
  /// For each event, the place of its round among the clean run's.
  std::vector<std::size_t> event_places_;
};

}  // namespace chromesh::testing
