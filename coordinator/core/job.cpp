#include "chromesh/coordinator/core/job.hpp"

#include <fmt/format.h>

#include "chromesh/protocol/accounts.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

std::uint32_t cap_bits(const JobOptions& options, std::uint32_t vertices) {
  if (options.cap_bits == 0) return std::max(32U, 8 * bits_for(std::max(vertices, 1U) - 1));
  if (options.cap_bits < min_cap_bits || options.cap_bits > max_cap_bits) {
    throw InputError(fmt::format("the bandwidth must be from {} to {} bits, not {}", min_cap_bits,
                                 max_cap_bits, options.cap_bits));
  }
  return options.cap_bits;
}

void refuse_unknown_options(const AlgorithmEntry& entry, const Parameters& parameters) {
  for (const auto& [name, value] : parameters.options) {
    if (std::ranges::find(entry.options, name) != entry.options.end()) continue;
    std::string known;
    for (const std::string& option : entry.options) known += (known.empty() ? "" : ", ") + option;
    throw InputError(fmt::format("algorithm {} has no option '{}'; it takes {}", entry.name,
                                 printable(name), known.empty() ? "none" : known));
  }
}

}  // namespace

Job::Job(const topology::Graph& graph, const AlgorithmEntry& entry, JobOptions given)
    : entry(entry),
      options(std::move(given)),
      network(graph, options.id_seed),
      parameters{graph.vertices(), network.max_degree(), cap_bits(options, graph.vertices()),
                 options.algorithm_options, options.round_deadline.count() > 0} {
  refuse_unknown_options(entry, parameters);
  if (!options.initial.empty() && options.initial.size() != graph.edges.size()) {
    throw InputError(fmt::format("there are initial values for {} edges, but the graph has {}",
                                 options.initial.size(), graph.edges.size()));
  }
  try {
    algorithm = entry.make(parameters);
  } catch (const std::invalid_argument& error) {
    throw InputError(fmt::format("algorithm {}: {}", entry.name, error.what()));
  }
}

RunStopped Job::program_failure(VertexId vertex, std::string_view text,
                                std::optional<Round> round) const {
  return {Outcome::program_failed,
          fmt::format("{}the program of vertex {} failed: {}", round ? label(*round) + ": " : "",
                      network.label(vertex), printable(text))};
}

void Job::check_interrupt() const {
  if (options.interrupt != nullptr && options.interrupt->load(std::memory_order_relaxed)) {
    throw RunStopped(Outcome::interrupted, "interrupted");
  }
}

}  // namespace chromesh::coordinator
