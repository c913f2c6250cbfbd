#include "chromesh/coordinator/tools/trace/traced.hpp"

#include "chromesh/protocol/version.hpp"

namespace chromesh::coordinator {

wire::TraceHeader traced_header(const Job& job) {
  const Parameters& told = job.parameters;
  wire::TraceHeader header{std::string(release()), job.entry.name, told.max_degree,
                           told.cap_bits,          told.vertices,  told.id_limit,
                           told.may_lose_messages};
  for (const auto& [name, value] : told.options) header.options.push_back({name, value});
  const auto add = [&](const char* name, const auto& value) {
    if (value) header.settings.push_back({name, *value});
  };
  const JobOptions& options = job.options;
  add("id-seed", options.id_seed);
  if (options.id_bits > 0) header.settings.push_back({"id-bits", options.id_bits});
  add("port-seed", options.port_seed);
  add("assume-vertices", options.assumed_vertices);
  add("assume-degree", options.assumed_degree);
  return header;
}

wire::TracedStart traced_start(const Job& job, VertexId vertex) {
  wire::TracedStart start{job.network.told_id(vertex), job.network.degree(vertex),
                          job.input(vertex), job.ports_to_come(vertex), job.is_to_come(vertex)};
  if (const auto input = job.inputs.of_vertex(vertex)) start.input = {*input};
  start.port_inputs = job.inputs.by_port(vertex);
  return start;
}

wire::TracedVertex traced_vertex(const Job& job, VertexId vertex) {
  const Network& network = job.network;
  wire::TracedVertex traced{
      network.name(vertex), network.position(vertex), {}, traced_start(job, vertex)};
  for (const FarEnd& end : network.far_ends(vertex)) traced.neighbors.push_back(end.vertex);
  return traced;
}

wire::TraceChange traced_change(const Change& change, const Network& network) {
  wire::TraceChange traced{change.round.tick,
                           static_cast<wire::TraceChange::Kind>(change.kind),
                           change.is_of_vertex() ? change.vertex : VertexId{},
                           {},
                           change.lost};
  for (const std::uint32_t edge : change.edges) {
    const auto [source, target] =
        std::minmax(network.graph().edges[edge].source, network.graph().edges[edge].target);
    traced.links.push_back({network.id_at(source), network.id_at(target)});
  }
  return traced;
}

wire::TracedOutput traced_output(const Network& network, const RunResult& result, VertexId vertex) {
  wire::TracedOutput output;
  for (const std::uint32_t edge : network.edges(vertex)) {
    const bool is_source = network.graph().edges[edge].source == network.position(vertex);
    output.values.push_back(Color{(is_source ? result.at_source : result.at_target)[edge]});
  }
  if (result.vertex_values.empty()) return output;
  if (const auto value = result.vertex_values[network.position(vertex)]) output.own = {*value};
  return output;
}

}  // namespace chromesh::coordinator
