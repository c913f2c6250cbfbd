#include "chromesh/coordinator/problems/problems.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/problems/coloring/edge_coloring.hpp"
#include "chromesh/coordinator/problems/plain_values.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/bipartite.hpp"

namespace chromesh::coordinator {
namespace {

void refuse_odd_cycles(const Job& job) {
  constexpr std::size_t most_named = 25;
  const Network& network = job.network;
  const std::vector<std::uint32_t> cycle = topology::bipartition(network.graph()).odd_cycle;
  if (cycle.empty()) return;
  std::string names;
  for (std::size_t i = 0; i < std::min(cycle.size(), most_named); ++i) {
    names += network.label(network.id_at(cycle[i])) + " - ";
  }
  if (cycle.size() > most_named) names += "... - ";
  const std::string cause =
      fmt::format("a bipartite graph, but this one has an odd cycle of {} edges: {}{}",
                  cycle.size(), names, network.label(network.id_at(cycle[0])));
  const std::uint64_t palette = job.algorithm->palette();
  if (palette == 0) throw InputError(fmt::format("algorithm {} needs {}", job.entry.name, cause));
  throw InputError(
      fmt::format("{} colors need {}; {} colors do for every graph", palette, cause, palette + 1));
}

}  // namespace

std::unique_ptr<Problem> problem_for(const Job& job) {
  if (job.algorithm->needs_bipartite() || job.history->needs_bipartite()) refuse_odd_cycles(job);
  if (job.algorithm->palette() > 0) return std::make_unique<EdgeColoring>(job);
  return std::make_unique<PlainValues>(job, /*checks=*/true);
}

}  // namespace chromesh::coordinator
