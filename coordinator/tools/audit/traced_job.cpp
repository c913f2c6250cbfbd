#include "chromesh/coordinator/tools/audit/traced_job.hpp"

#include <fmt/format.h>

#include <set>

#include "chromesh/coordinator/tools/trace/traced.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

[[noreturn]] void refuse_graph(const TraceReader& trace, const std::string& cause) {
  trace.fail("the trace is of another graph: " + cause);
}

std::map<std::string, std::string> flags_in(const wire::TraceHeader& header, bool with_setup) {
  std::map<std::string, std::string> flags{{"--algorithm", ' ' + header.algorithm},
                                           {"--bandwidth", fmt::format(" {}", header.cap_bits)}};
  if (!with_setup) return flags;
  for (const auto& [name, value] : header.options)
    flags["--set " + name] = fmt::format("={}", value);
  for (const auto& [name, value] : header.settings) flags["--" + name] = fmt::format(" {}", value);
  return flags;
}

void check_flags(const TraceReader& trace, const Job& given) {
  const auto recorded = flags_in(trace.header(), trace.has_setup());
  for (const auto& [flag, value] : flags_in(traced_header(given), trace.has_setup())) {
    const auto found = recorded.find(flag);
    if (found == recorded.end()) trace.fail("the run was made without " + flag);
    if (found->second != value)
      trace.fail(
          fmt::format("the run was made with {0}{1}, not {0}{2}", flag, found->second, value));
  }
}

void check_names(const TraceReader& trace, const topology::Graph& graph) {
  const std::set<std::string_view> own(graph.names.begin(), graph.names.end());
  std::set<std::string_view> traced;
  for (const wire::TracedVertex& vertex : trace.vertices()) {
    if (vertex.start.absent) continue;
    if (!own.contains(vertex.name))
      refuse_graph(trace, "this one has no vertex " + quote(vertex.name));
    traced.insert(vertex.name);
  }
  for (const std::string& name : graph.names) {
    if (!traced.contains(name)) refuse_graph(trace, "it has no vertex " + quote(name));
  }
}

/// The graph, followed by the vertices that join.
topology::Graph with_newcomers(const TraceReader& trace, const topology::Graph& graph) {
  topology::Graph whole{graph.names, graph.edges};
  whole.names.resize(trace.vertices().size());
  for (const auto& [name, position, neighbors, start] : trace.vertices()) {
    const auto is_unknown = [&](VertexId vertex) { return raw(vertex) >= whole.vertices(); };
    if (position >= whole.vertices() || start.absent != (position >= graph.vertices()) ||
        (!start.colors.empty() && start.colors.size() != neighbors.size()) ||
        std::ranges::any_of(neighbors, is_unknown)) {
      trace.fail("the entry of vertex " + quote(name) + " is damaged");
    }
    if (start.absent) whole.names[position] = name;
  }
  return whole;
}

/// Matches the trace's first links with the graph's, and takes over their values and the others.
void take_links(const TraceReader& trace, const topology::Graph& graph, JobOptions& options) {
  topology::Graph whole = with_newcomers(trace, graph);
  const auto label = [&](topology::Edge edge) {
    return quote(whole.names[edge.source]) + " - " + quote(whole.names[edge.target]);
  };
  std::map<std::uint64_t, std::size_t> unmatched;
  for (std::size_t edge = 0; edge < graph.edges.size(); ++edge)
    unmatched[undirected_key(graph.edges[edge])] = edge;
  EdgeValues initial;
  for (const auto& [name, position, neighbors, start] : trace.vertices()) {
    if (!start.colors.empty()) initial.resize(graph.edges.size(), no_value);
    for (std::uint32_t port = 0; port < neighbors.size(); ++port) {
      const topology::Edge edge{position, trace.vertices()[raw(neighbors[port])].position};
      if (edge.source >= edge.target) continue;
      if (std::ranges::binary_search(start.ports_to_come, Port{port})) {
        whole.edges.push_back(edge);
        continue;
      }
      const auto match = unmatched.extract(undirected_key(edge));
      if (!match) refuse_graph(trace, "this one has no link " + label(edge));
      if (!start.colors.empty()) initial[match.mapped()] = raw(start.colors[port]);
    }
  }
  if (!unmatched.empty())
    refuse_graph(trace, "it has no link " + label(graph.edges[unmatched.begin()->second]));
  if (!options.initial.empty() && options.initial != initial)
    trace.fail("the run did not start from this --initial");
  options.initial = std::move(initial);
  if (whole.vertices() > graph.vertices() || whole.edges.size() > graph.edges.size())
    options.faults.whole_graph = std::make_shared<topology::Graph>(std::move(whole));
}

/// What the trace says that programs were told must follow from the graph and the options.
void check_starts(const TraceReader& trace, const Job& job) {
  const wire::TraceHeader& header = trace.header();
  const Parameters& told = job.parameters;
  if (header.max_degree != told.max_degree) {
    refuse_graph(
        trace, fmt::format("its largest degree is {}, not {}", header.max_degree, told.max_degree));
  }
  if (trace.vertices().size() != job.network.vertices() ||
      (trace.has_setup() &&
       (header.vertices != told.vertices || header.id_limit != told.id_limit))) {
    trace.fail("its bounds on n and the IDs do not follow from its options");
  }
  for (std::uint32_t id = 0; id < job.network.vertices(); ++id) {
    const wire::TracedVertex& traced = trace.vertices()[id];
    const wire::TracedVertex own = traced_vertex(job, VertexId{id});
    if (!trace.has_setup() && traced.name != own.name) {
      trace.fail("its vertices have other IDs; a trace of version 1 needs the run's --id-seed");
    }
    if (trace.has_setup() && (traced.name != own.name || traced.neighbors != own.neighbors ||
                              traced.start != own.start)) {
      trace.fail("the ID, ports or input of vertex " + quote(traced.name) +
                 " do not follow from its options; --vertex-input and --edge-input must be given "
                 "as for the run");
    }
  }
}

}  // namespace

std::unique_ptr<Job> traced_job(const TraceReader& trace, const Job& given) {
  check_flags(trace, given);
  check_names(trace, given.graph);
  JobOptions options = given.options;
  if (trace.has_setup()) take_links(trace, given.graph, options);
  // Programs are told that there is a deadline, and not how long it is.
  if (trace.header().may_lose_messages) options.round_deadline = std::chrono::seconds(1);
  auto job = std::make_unique<Job>(given.graph, given.entry, std::move(options));
  check_starts(trace, *job);
  return job;
}

std::uint32_t traced_edge(const TraceReader& trace, const Network& network, wire::TracedLink link) {
  const std::optional<std::uint32_t> edge = network.edge_between(link.source, link.target);
  if (!edge) trace.fail("a change names a link that the trace does not have");
  return *edge;
}

}  // namespace chromesh::coordinator
