#include "chromesh/coordinator/core/job.hpp"

#include <fmt/format.h>

#include "chromesh/protocol/accounts.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

std::uint32_t cap_bits(const JobOptions& options, std::uint64_t id_bound) {
  if (options.cap_bits == 0) return std::max(32U, 8 * bits_for(id_bound - 1));
  if (options.cap_bits < min_cap_bits || options.cap_bits > max_cap_bits) {
    throw InputError(fmt::format("the bandwidth must be from {} to {} bits, not {}", min_cap_bits,
                                 max_cap_bits, options.cap_bits));
  }
  return options.cap_bits;
}

// Vertices that will join are counted from the start, so that their coming restarts nobody.
Parameters parameters_of(const topology::Graph& graph, const Network& network,
                         const JobOptions& options) {
  const std::uint32_t degree =
      options.faults.whole_graph ? graph.max_degree() : network.max_degree();
  if (options.assumed_vertices && *options.assumed_vertices < graph.vertices()) {
    throw InputError(fmt::format("--assume-vertices {}: the graph has {}",
                                 *options.assumed_vertices, graph.vertices()));
  }
  if (options.assumed_degree && *options.assumed_degree < degree) {
    throw InputError(fmt::format("--assume-degree {}: the graph has a vertex of degree {}",
                                 *options.assumed_degree, degree));
  }
  const std::uint32_t vertices = options.assumed_vertices.value_or(network.vertices());
  const std::uint64_t most = std::max({vertices, network.vertices(), 1U});
  const std::uint64_t id_limit = options.id_bits > 0 ? std::uint64_t{1} << options.id_bits : most;
  return {vertices,
          options.assumed_degree.value_or(degree),
          cap_bits(options, std::max(most, id_limit)),
          options.algorithm_options,
          options.round_deadline.count() > 0,
          id_limit};
}

void refuse_unknown_options(const AlgorithmEntry& entry, const Parameters& parameters) {
  for (const auto& [name, value] : parameters.options) {
    if (std::ranges::count(entry.options, name) + std::ranges::count(entry.vertex_options, name) >
        0)
      continue;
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
      graph(graph),
      network(options.faults.whole_graph ? *options.faults.whole_graph : graph,
              {options.id_seed, options.id_bits, options.port_seed}),
      inputs(network, options.vertex_input, options.edge_input),
      parameters(parameters_of(graph, network, options)) {
  for (const auto& [option, name] : options.vertex_options) {
    const std::vector<std::string>& names = network.graph().names;
    const auto position =
        static_cast<std::uint32_t>(std::ranges::find(names, name) - names.begin());
    if (position == names.size())
      throw InputError(
          fmt::format("option {}: the graph has no vertex {}", quote(option), quote(name)));
    parameters.options[option] = raw(network.told_id(network.id_at(position)));
  }
  refuse_unknown_options(entry, parameters);
  if (!options.initial.empty() && options.initial.size() != graph.edges.size()) {
    throw InputError(fmt::format("there are initial values for {} edges, but the graph has {}",
                                 options.initial.size(), graph.edges.size()));
  }
  if (!options.initial.empty()) options.initial.resize(network.graph().edges.size(), no_value);
  try {
    algorithm = entry.make(parameters);
  } catch (const std::invalid_argument& error) {
    throw InputError(fmt::format("algorithm {}: {}", entry.name, error.what()));
  }
  if (may_change() && !algorithm->takes_changes()) {
    throw InputError(
        fmt::format("algorithm {} cannot follow a network that changes, as {} needs", entry.name,
                    options.faults.changes.empty() ? "--on-loss continue" : "the fault plan"));
  }
  history = std::make_unique<History>(*this);
}

std::uint64_t Job::open_edges() const {
  if (options.initial.empty()) return graph.edges.size();
  return static_cast<std::uint64_t>(
      std::ranges::count(std::span(options.initial).first(graph.edges.size()), no_value));
}

std::vector<Port> Job::ports_to_come(VertexId vertex) const {
  std::vector<Port> ports;
  if (!options.faults.whole_graph) return ports;
  for (std::uint32_t port = 0; port < network.degree(vertex); ++port) {
    if (network.edges(vertex)[port] >= graph.edges.size()) ports.push_back(Port{port});
  }
  return ports;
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
