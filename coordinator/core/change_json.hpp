// A change of the topology, as the stats and the chains file have it.
#pragma once

#include <nlohmann/json.hpp>

#include "chromesh/coordinator/core/problem.hpp"

namespace chromesh::coordinator {

inline Json ends_as_json(std::uint32_t edge, const Network& network) {
  const topology::Graph& graph = network.graph();
  return Json::array(
      {graph.names[graph.edges[edge].source], graph.names[graph.edges[edge].target]});
}

inline Json json_of(const Change& change, const Network& network) {
  Json links = Json::array();
  for (const std::uint32_t edge : change.edges) links.push_back(ends_as_json(edge, network));
  return {{"round", change.round.tick},
          {"kind", change_names[raw(change.kind)]},
          {"vertex", change.is_of_vertex() ? Json(network.name(change.vertex)) : Json()},
          {"links", links},
          {"lost", change.lost},
          {"restarted", change.restart.has_value()}};
}

}  // namespace chromesh::coordinator
