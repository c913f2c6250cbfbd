#include "chromesh/coordinator/core/result.hpp"

#include <fmt/format.h>

namespace chromesh::coordinator {

ResultBuilder::ResultBuilder(const Job& job) : job_(job) {
  result_.at_source.assign(job.network.graph().edges.size(), no_value);
  result_.at_target = result_.at_source;
  result_.heard.resize(job.network.vertices());
}

void ResultBuilder::begin(double setup_seconds) {
  result_.began = true;
  stats().setup_seconds = setup_seconds;
}

void ResultBuilder::stop(const RunStopped& stopped) {
  if (result_.outcome != Outcome::finished) return;
  result_.outcome = stopped.outcome();
  result_.reason = stopped.what();
}

void ResultBuilder::add(VertexId vertex, std::span<const Color> output) {
  const std::span<const std::uint32_t> edges = job_.network.edges(vertex);
  if (!output.empty() && output.size() != edges.size()) {
    stop({Outcome::model_violated,
          fmt::format("vertex {} output {} values for its {} ports", job_.network.label(vertex),
                      output.size(), edges.size())});
    return;
  }
  if (const std::uint32_t ahead = raw(vertex) + 8; ahead < job_.network.vertices()) {
    for (const std::uint32_t edge : job_.network.edges(VertexId{ahead})) {
      __builtin_prefetch(&job_.network.graph().edges[edge]);
      __builtin_prefetch(&result_.at_target[edge], 1);
    }
  }
  const std::uint32_t position = job_.network.position(vertex);
  result_.heard[position] = true;
  for (std::size_t port = 0; port < output.size(); ++port) {
    const bool is_source = job_.network.graph().edges[edges[port]].source == position;
    (is_source ? result_.at_source : result_.at_target)[edges[port]] = raw(output[port]);
  }
}

void ResultBuilder::add_value(VertexId vertex, std::int64_t value) {
  result_.vertex_values.resize(job_.network.vertices());
  result_.vertex_values[job_.network.position(vertex)] = value;
}

RunResult ResultBuilder::finish() {
  if (std::ranges::count(result_.heard, false) == 0) stats().transcript = transcript_.hex();
  return std::move(result_);
}

}  // namespace chromesh::coordinator
