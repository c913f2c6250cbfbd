// A change of the topology, as the stats, the chains file and the report have it.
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

/// Gives the report's slider a stop for the change, if it touches what is drawn and there is room.
inline void add_stop(Json& drawing, const Change& change, const Network& network,
                     const Excerpt& excerpt) {
  constexpr std::size_t most_stops = 5000;
  Json links = Json::array();
  for (const std::uint32_t edge : change.edges) {
    if (excerpt.edges.contains(edge)) links.push_back(excerpt.edges.at(edge));
  }
  const bool shows_vertex = change.is_of_vertex() && excerpt.vertices.contains(change.vertex);
  if (links.empty() && !shows_vertex) return;
  if (drawing["epochs"].size() >= most_stops) {
    drawing["epochsCut"] = true;
    return;
  }
  drawing["epochs"].push_back(
      {{"change", "Round " + std::to_string(change.round.tick) + ": " + describe(change, network) +
                      (change.restart ? ", and all programs restart" : "")},
       {"adds", change.adds()},
       {"links", links},
       {"vertex", shows_vertex ? Json(excerpt.vertices.at(change.vertex)) : Json()}});
}

}  // namespace chromesh::coordinator
