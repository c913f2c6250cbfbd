// Runs a coloring algorithm in the simulator and checks all that every run must get right.
#pragma once

#include <functional>
#include <random>
#include <string_view>

#include "board.hpp"
#include "chromesh/coordinator/tools/audit/checks.hpp"
#include "chromesh/topology/generators.hpp"
#include "support/run.hpp"

namespace chromesh::test {

using coordinator::JobOptions;
using coordinator::wrapped;
using testing::Checked;
using testing::solve;

struct Trial {
  coordinator::RunStats stats;
  coordinator::PartialColoring solution;
  std::vector<Chain> chains;
  coordinator::ChainStats chain_stats;
  /// Of the payloads themselves, apart from the barrier's count.
  std::size_t largest_message_bits = 0;
  std::uint32_t cap_bits = 0;

  std::uint64_t chains_with_at_least(std::uint32_t steps) const;
};

AlgorithmEntry algorithm(std::string_view name);

/// Whether a message that was sent in that round fails to reach its receiver.
using Loss = std::function<bool(VertexId receiver, std::uint64_t sent, const Message& message)>;
AlgorithmEntry lossy(std::string_view name, const Loss& is_lost);

/// Throws std::runtime_error unless the run ends with a proper coloring, its chains replay to that
/// coloring, and but for `branching` the chains shifted in one epoch share no vertex.
Trial color(const AlgorithmEntry& entry, const topology::Graph& graph,
            const JobOptions& options = {},
            const std::function<void(const coordinator::RoundRecord&)>& after_round = {});

inline Trial color(std::string_view name, const topology::Graph& graph,
                   const JobOptions& options = {}) {
  return color(algorithm(name), graph, options);
}

/// Colors edges in random order, each with a random free color if it has one and a coin that
/// shows heads `percent` times in 100 agrees. At 100, only chains can color what is left.
topology::Coloring random_partial_coloring(const topology::Graph& graph, std::mt19937_64& random,
                                           unsigned percent = 100);

/// A regular, uniform or hub-heavy graph of up to `most_vertices` vertices.
topology::Graph random_graph(std::mt19937_64& random, std::uint32_t most_vertices,
                             std::uint32_t most_degree);

/// One graph from each isomorphism class on that many vertices.
std::vector<topology::Graph> all_graphs(std::uint32_t vertices);

/// Adds a disjoint copy of `part`.
void add_component(topology::ColoredGraph& whole, const topology::ColoredGraph& part);

}  // namespace chromesh::test
