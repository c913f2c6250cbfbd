#include "chromesh/coordinator/tools/audit/checks.hpp"

namespace chromesh::coordinator {

// A seed shuffles the ports of all vertices in one go, so a link less anywhere would move ports
// everywhere. Instead the dropped edges stay in the network, as links that never come up.
Thinned::Thinned(const Baseline& baseline, std::span<const topology::Edge> edges,
                 const std::vector<bool>& dropped)
    : graph{baseline.job.graph.names, {}}, options(baseline.rerun_options()) {
  const EdgeValues initial = std::exchange(options.initial, {});
  const auto add = [&](topology::Graph& to, std::size_t edge) {
    to.edges.push_back(edges[edge]);
    for (const auto& [name, values] : baseline.job.graph.edge_attributes)
      to.edge_attributes[name].push_back(values[edge]);
  };
  graph.vertex_attributes = baseline.job.graph.vertex_attributes;
  for (std::size_t edge = 0; edge < edges.size(); ++edge) {
    if (dropped[edge]) continue;
    add(graph, edge);
    if (!initial.empty()) options.initial.push_back(initial[edge]);
  }
  const auto whole = std::make_shared<topology::Graph>(graph);
  for (std::size_t edge = 0; edge < edges.size(); ++edge) {
    if (dropped[edge]) add(*whole, edge);
  }
  options.faults.whole_graph = whole;
}

}  // namespace chromesh::coordinator
