// Measures what the theory only bounds.
#include <fmt/format.h>

#include "chromesh/coordinator/core/distances.hpp"
#include "chromesh/coordinator/tools/audit/checks.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {

Distribution measure_changed_edges(const Baseline& baseline, std::mt19937_64& random) {
  const Network& network = baseline.job.network;
  const topology::Graph& graph = network.graph();
  Distribution reach{"changed_edge", {}};
  std::uint64_t trials = 0;
  std::uint64_t harmless = 0;
  Distances distances(network);
  for (const std::uint32_t removed :
       sample_below(graph.edges.size(), baseline.affordable_runs(2, 32), random)) {
    std::vector<bool> dropped(graph.edges.size());
    dropped[removed] = true;
    const auto [changed, options] = Thinned(baseline, graph.edges, dropped);
    // Every vertex knows Δ, so a change to it is not a local one.
    if (!options.assumed_degree && changed.max_degree() != network.max_degree()) continue;
    const RunResult result = Baseline::rerun(changed, baseline.job.entry, options);
    if (result.outcome != Outcome::finished) continue;

    ++trials;
    distances.start(
        {network.id_at(graph.edges[removed].source), network.id_at(graph.edges[removed].target)});
    bool moved = false;
    for (std::size_t edge = 0; edge < changed.edges.size(); ++edge) {
      const std::size_t before = edge < removed ? edge : edge + 1;
      if (result.at_source[edge] == baseline.result.at_source[before] &&
          result.at_target[edge] == baseline.result.at_target[before]) {
        continue;
      }
      moved = true;
      ++reach.counts[std::min(distances.to(network.id_at(changed.edges[edge].source)),
                              distances.to(network.id_at(changed.edges[edge].target)))];
    }
    if (!moved) ++harmless;
  }
  reach.method = fmt::format(
      "edges whose result changed when one edge was removed, by their distance from it; "
      "summed over {}, of which {} changed nothing",
      count_of(trials, "removal"), harmless);
  return reach;
}

Distribution measure_repairs(const Network& network, const std::vector<ShiftedChain>& chains,
                             std::mt19937_64& random) {
  std::vector<const ShiftedChain*> repairs;
  for (const ShiftedChain& chain : chains) {
    if (!chain.is_greedy()) repairs.push_back(&chain);
  }
  const std::size_t affordable =
      std::max<std::size_t>(100, 200'000'000 / (network.graph().edges.size() + 1));
  const std::vector<std::uint32_t> sample = sample_below(repairs.size(), affordable, random);

  Distribution reach{"repair",
                     fmt::format("shifted chains, by the distance of their farthest vertex from "
                                 "their uncolored edge; {} of {}",
                                 sample.size(), repairs.size())};
  Distances distances(network);
  for (const std::uint32_t index : sample) {
    const std::vector<ShiftedChain::Step>& steps = repairs[index]->steps;
    distances.start({steps[0].center, steps[0].fan[0]});
    std::uint32_t farthest = 0;
    for (const ShiftedChain::Step& step : steps) {
      for (const VertexId vertex : step.fan) farthest = std::max(farthest, distances.to(vertex));
      for (const VertexId vertex : step.path) farthest = std::max(farthest, distances.to(vertex));
    }
    ++reach.counts[farthest];
  }
  return reach;
}

}  // namespace chromesh::coordinator
