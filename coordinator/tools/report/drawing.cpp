#include "chromesh/coordinator/tools/report/drawing.hpp"

#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>

#include "chromesh/coordinator/core/distances.hpp"
#include "chromesh/coordinator/tools/report/layout.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

// A graph within the first two limits is drawn whole. Together they keep a page under 5 MB.
constexpr std::size_t most_vertices = 2000;
constexpr std::size_t most_edges = 3000;
constexpr std::size_t neighborhood_vertices = 400;
constexpr std::size_t longest_label_bytes = 60;

/// Adds the vertex with its edges to those before it, unless they would be too many.
bool add_vertex(Excerpt& excerpt, const Network& network, VertexId vertex) {
  auto& [vertices, edges, ids, ends] = excerpt;
  const auto far_ends = network.far_ends(vertex);
  const auto is_drawn = [&](const FarEnd& far) { return excerpt.vertices.contains(far.vertex); };
  if (edges.size() + static_cast<std::size_t>(std::ranges::count_if(far_ends, is_drawn)) >
      most_edges) {
    return false;
  }
  const auto index = static_cast<std::uint32_t>(ids.size());
  for (std::size_t port = 0; port < far_ends.size(); ++port) {
    if (!is_drawn(far_ends[port])) continue;
    edges.emplace(network.edges(vertex)[port], ends.size());
    ends.push_back({vertices.at(far_ends[port].vertex), index});
  }
  vertices.emplace(vertex, index);
  ids.push_back(vertex);
  return true;
}

/// A degree of longitude is shorter than one of latitude, by the cosine of the latter.
void project(std::vector<std::optional<topology::Position>>& places) {
  double latitudes = 0;
  double count = 0;
  for (const auto& place : places) {
    if (!place) continue;
    if (!place->geographic) return;
    latitudes += place->y;
    ++count;
  }
  for (auto& place : places) {
    if (place) place->x *= std::cos(latitudes / count * std::numbers::pi / 180);
  }
}

/// Names, coordinates scaled to 0..1000 with y downward, and labels where the file has any.
void add_places(Json& drawing, const Network& network, const Excerpt& excerpt) {
  const topology::Graph& graph = network.graph();
  std::vector<std::optional<topology::Position>> given;
  given.reserve(excerpt.ids.size());
  for (const VertexId id : excerpt.ids) {
    given.push_back(graph.positions.empty() ? std::nullopt : graph.positions[network.position(id)]);
  }
  project(given);
  drawing["placedByFile"] = is_mostly_placed(given);
  drawing["vertices"] = Json::array();
  const std::vector<topology::Position> places = lay_out(given, excerpt.ends);
  if (places.empty()) return;
  const auto [left, right] = std::ranges::minmax(places, {}, &topology::Position::x);
  const auto [bottom, top] = std::ranges::minmax(places, {}, &topology::Position::y);
  const double scale = 10'000 / std::max({right.x - left.x, top.y - bottom.y, 1e-9});
  for (std::size_t i = 0; i < places.size(); ++i) {
    drawing["vertices"].push_back({shortened(network.name(excerpt.ids[i])),
                                   std::round((places[i].x - left.x) * scale) / 10,
                                   std::round((top.y - places[i].y) * scale) / 10});
    if (graph.labels.empty()) continue;
    drawing["vertices"].back().push_back(
        shortened(graph.labels[network.position(excerpt.ids[i])], longest_label_bytes));
  }
}

}  // namespace

std::string shortened(std::string_view name, std::size_t most_bytes) {
  if (name.size() <= most_bytes) return std::string(name);
  std::size_t size = most_bytes;
  while (size > 0 && utf8_sequence_bytes(name.substr(size)) == 0) --size;
  return std::string(name.substr(0, size)) + "…";
}

Excerpt excerpt_of(const Network& network, std::vector<VertexId> focus) {
  const std::vector<topology::Edge>& edges = network.graph().edges;
  Excerpt excerpt;
  if (network.vertices() <= most_vertices && edges.size() <= most_edges) {
    for (std::uint32_t id = 0; id < network.vertices(); ++id)
      add_vertex(excerpt, network, VertexId{id});
    return excerpt;
  }
  if (focus.empty()) focus = {network.id_at(edges.empty() ? 0 : edges[0].source)};
  focus.resize(std::min(focus.size(), neighborhood_vertices / 4));
  Distances distances(network);
  distances.start(focus);
  for (const VertexId vertex : distances.nearest(neighborhood_vertices)) {
    if (!add_vertex(excerpt, network, vertex)) break;
  }
  return excerpt;
}

Json drawing_of(const Network& network, const Excerpt& excerpt) {
  Json drawing{{"whole", excerpt.ids.size() == network.vertices()},
               {"edges", Json::array()},
               {"epochs", Json::array()}};
  for (const auto [source, target] : excerpt.ends)
    drawing["edges"].push_back({source, target, nullptr, nullptr});
  add_places(drawing, network, excerpt);
  return drawing;
}

void add_absences(Json& drawing, const Job& job, const Excerpt& excerpt) {
  const Json none{{"edges", Json::array()}, {"vertices", Json::array()}};
  Json at_start = none;
  Json at_end = none;
  for (const auto& [edge, index] : excerpt.edges) {
    if (edge >= job.graph.edges.size()) at_start["edges"].push_back(index);
    if (!job.history->is_up(edge)) at_end["edges"].push_back(index);
  }
  for (const auto& [id, index] : excerpt.vertices) {
    if (job.is_to_come(id)) at_start["vertices"].push_back(index);
    if (!job.history->is_present(id)) at_end["vertices"].push_back(index);
  }
  drawing["absentAtStart"] = at_start;
  drawing["absentAtEnd"] = at_end;
}

}  // namespace chromesh::coordinator
