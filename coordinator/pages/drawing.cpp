#include "chromesh/coordinator/pages/drawing.hpp"

#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "chromesh/coordinator/pages/layout.hpp"
#include "chromesh/coordinator/run/distances.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

using Json = nlohmann::json;

// A graph within the first two limits is drawn whole. Together they keep a page under 5 MB.
constexpr std::size_t most_vertices = 2000;
constexpr std::size_t most_edges = 3000;
constexpr std::size_t neighborhood_vertices = 400;
constexpr std::size_t most_chain_edges = 60'000;
constexpr std::size_t longest_name_bytes = 120;
constexpr std::size_t longest_label_bytes = 60;

/// The part of the graph that is drawn, with its own numbering.
struct Excerpt {
  std::map<VertexId, std::uint32_t> vertices;
  std::map<std::uint32_t, std::uint32_t> edges;  // by position in the graph's
  std::vector<VertexId> ids;
  std::vector<topology::Edge> ends;

  /// Adds the vertex with its edges to those before it, unless they would be too many.
  bool add(const Network& network, VertexId vertex) {
    if (vertices.contains(vertex)) return true;
    const auto far_ends = network.far_ends(vertex);
    const auto is_drawn = [&](const FarEnd& far) { return vertices.contains(far.vertex); };
    if (edges.size() + static_cast<std::size_t>(std::ranges::count_if(far_ends, is_drawn)) >
        most_edges)
      return false;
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
};

/// A large graph is shown around the chain with the most steps, and the most edges among those.
Excerpt excerpt_of(const Network& network, const std::vector<ShiftedChain>& chains) {
  Excerpt excerpt;
  if (network.vertices() <= most_vertices && network.graph().edges.size() <= most_edges) {
    for (std::uint32_t id = 0; id < network.vertices(); ++id) excerpt.add(network, VertexId{id});
    return excerpt;
  }
  std::vector<VertexId> core{
      network.id_at(network.graph().edges.empty() ? 0 : network.graph().edges[0].source)};
  const auto size = [](const ShiftedChain& chain) {
    std::size_t vertices = 0;
    for (const auto& step : chain.steps) vertices += step.fan.size() + step.path.size();
    return std::pair(chain.steps.size(), vertices);
  };
  if (const auto longest = std::ranges::max_element(chains, {}, size); longest != chains.end()) {
    core = {longest->steps[0].center};
    for (const ShiftedChain::Step& step : longest->steps) {
      core.insert(core.end(), step.fan.begin(), step.fan.end());
      core.insert(core.end(), step.path.begin(), step.path.end());
    }
    core.resize(std::min(core.size(), neighborhood_vertices / 4));
  }
  Distances distances(network);
  distances.start(core);
  for (const VertexId vertex : distances.nearest(neighborhood_vertices)) {
    if (!excerpt.add(network, vertex)) break;
  }
  return excerpt;
}

Json color_of(const topology::Coloring& coloring, std::size_t edge) {
  return edge < coloring.size() && coloring[edge] != topology::uncolored ? Json(coloring[edge])
                                                                         : Json();
}

std::string shortened(std::string_view name, std::size_t most_bytes) {
  if (name.size() <= most_bytes) return std::string(name);
  std::size_t size = most_bytes;
  while (size > 0 && utf8_sequence_bytes(name.substr(size)) == 0) --size;
  return std::string(name.substr(0, size)) + "…";
}

/// Names, coordinates scaled to 0..1000 with y downward, and labels where the file has any.
void add_vertices(Json& drawing, const Network& network, const Excerpt& excerpt) {
  const topology::Graph& graph = network.graph();
  std::vector<std::optional<topology::Position>> given;
  given.reserve(excerpt.ids.size());
  for (const VertexId id : excerpt.ids) {
    given.push_back(graph.positions.empty() ? std::nullopt : graph.positions[network.position(id)]);
  }
  drawing["placedByFile"] = is_mostly_placed(given);
  drawing["vertices"] = Json::array();
  const std::vector<topology::Position> places = lay_out(given, excerpt.ends);
  if (places.empty()) return;
  const auto [left, right] = std::ranges::minmax(places, {}, &topology::Position::x);
  const auto [bottom, top] = std::ranges::minmax(places, {}, &topology::Position::y);
  const double scale = 10'000 / std::max({right.x - left.x, top.y - bottom.y, 1e-9});
  for (std::size_t i = 0; i < places.size(); ++i) {
    drawing["vertices"].push_back({shortened(network.name(excerpt.ids[i]), longest_name_bytes),
                                   std::round((places[i].x - left.x) * scale) / 10,
                                   std::round((top.y - places[i].y) * scale) / 10});
    if (graph.labels.empty()) continue;
    drawing["vertices"].back().push_back(
        shortened(graph.labels[network.position(excerpt.ids[i])], longest_label_bytes));
  }
}

/// Replays the chains, and lists for each epoch what they did to the edges that are drawn.
void add_epochs(Json& drawing, const Job& job, const Excerpt& excerpt,
                const std::vector<ShiftedChain>& chains) {
  topology::Coloring coloring = job.options.initial;
  coloring.resize(job.network.graph().edges.size(), topology::uncolored);
  Json& epochs = drawing["epochs"] = Json::array();
  std::size_t listed = 0;
  for (const ShiftedChain& chain : chains) {
    const std::vector<ChainEdge> edges = edges_of(job.network, chain);
    Json parts = Json::array();
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const auto [edge, step, in_fan] = edges[i];
      coloring[edge] = i + 1 < edges.size() ? coloring[edges[i + 1].edge] : chain.color;
      const auto drawn = excerpt.edges.find(edge);
      if (drawn != excerpt.edges.end())
        parts.push_back({drawn->second, step, in_fan ? 1 : 0, color_of(coloring, edge)});
    }
    if (parts.empty()) continue;
    listed += parts.size();
    if (listed > most_chain_edges) {
      drawing["epochsCut"] = true;
      return;
    }
    Json centers = Json::array();
    for (const ShiftedChain::Step& step : chain.steps) {
      const auto center = excerpt.vertices.find(step.center);
      centers.push_back(center == excerpt.vertices.end() ? Json() : Json(center->second));
    }
    if (epochs.empty() || epochs.back()["epoch"] != chain.epoch)
      epochs.push_back({{"epoch", chain.epoch}});
    epochs.back()["chains"].push_back({{"centers", centers}, {"edges", parts}});
  }
}

}  // namespace

std::vector<ChainEdge> edges_of(const Network& network, const ShiftedChain& chain) {
  const auto between = [&](VertexId u, VertexId v) {
    const auto far_ends = network.far_ends(u);
    const auto far = std::ranges::lower_bound(far_ends, v, {}, &FarEnd::vertex);
    if (far == far_ends.end() || far->vertex != v)
      throw std::logic_error("a chain leaves the graph");
    return network.edges(u)[static_cast<std::size_t>(far - far_ends.begin())];
  };
  std::vector<ChainEdge> edges;
  for (std::uint32_t k = 0; k < chain.steps.size(); ++k) {
    const auto& [center, fan, path] = chain.steps[k];
    // A later fan starts on the last edge of the path before it.
    for (std::size_t i = k == 0 ? 0 : 1; i < fan.size(); ++i)
      edges.push_back({between(center, fan[i]), k + 1, true});
    for (std::size_t i = 1; i < path.size(); ++i)
      edges.push_back({between(path[i - 1], path[i]), k + 1, false});
  }
  return edges;
}

Json drawing_of(const Job& job, const RunResult& result, const std::vector<ShiftedChain>& chains) {
  const Excerpt excerpt = excerpt_of(job.network, chains);
  Json drawing{{"whole", excerpt.ids.size() == job.network.vertices()},
               {"edges", Json(excerpt.ends.size(), nullptr)}};
  for (const auto& [edge, index] : excerpt.edges) {
    drawing["edges"][index] = {excerpt.ends[index].source, excerpt.ends[index].target,
                               color_of(job.options.initial, edge),
                               color_of(result.coloring, edge)};
  }
  add_vertices(drawing, job.network, excerpt);
  add_epochs(drawing, job, excerpt, chains);
  return drawing;
}

}  // namespace chromesh::coordinator
