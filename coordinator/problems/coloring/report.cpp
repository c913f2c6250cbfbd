// The coloring's part of a report, as assets/drawing.js and assets/run.js read it.
#include <nlohmann/json.hpp>

#include "chromesh/coordinator/core/change_json.hpp"
#include "chromesh/coordinator/problems/coloring/edge_coloring.hpp"

namespace chromesh::coordinator {
namespace {

/// This keeps a page under 5 MB.
constexpr std::size_t most_chain_edges = 60'000;

Json color_of(const topology::Coloring& coloring, std::size_t edge) {
  return edge < coloring.size() && coloring[edge] != topology::uncolored ? Json(coloring[edge])
                                                                         : Json();
}

void add_interlude(Json& drawing, const Job& job, const Excerpt& excerpt,
                   const Interlude& interlude, topology::Coloring& coloring) {
  if (interlude.change) {
    const Change& change = job.history->changes()[*interlude.change];
    for (const std::uint32_t edge : change.edges) coloring[edge] = topology::uncolored;
    return add_stop(drawing, change, job.network, excerpt);
  }
  Json parts = Json::array();
  for (const auto& [edge, color] : interlude.recoloring) {
    coloring[edge] = color;
    if (excerpt.edges.contains(edge))
      parts.push_back({excerpt.edges.at(edge), color_of(coloring, edge)});
  }
  if (!parts.empty()) drawing["epochs"].push_back({{"recolored", parts}});
}

/// Returns what the shift does to the edges that are drawn.
Json shift(const ShiftedChain& chain, const Job& job, const Excerpt& excerpt,
           topology::Coloring& coloring) {
  const std::vector<ChainEdge> edges = chain.edges_in(job.network);
  Json parts = Json::array();
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto [edge, step, in_fan] = edges[i];
    coloring[edge] = i + 1 < edges.size() ? coloring[edges[i + 1].edge] : chain.color;
    const auto drawn = excerpt.edges.find(edge);
    if (drawn != excerpt.edges.end())
      parts.push_back({drawn->second, step, in_fan ? 1 : 0, color_of(coloring, edge)});
  }
  return parts;
}

/// Replays the chains, and lists for each epoch what they did to the edges that are drawn.
void add_epochs(Json& drawing, const Job& job, const Excerpt& excerpt, const ChainLog& log) {
  topology::Coloring coloring = job.options.initial;
  coloring.resize(job.network.graph().edges.size(), topology::uncolored);
  std::size_t listed = 0;
  auto interlude = log.interludes().begin();
  for (std::size_t number = 0; !drawing.contains("epochsCut"); ++number) {
    for (; interlude != log.interludes().end() && interlude->after_chains == number &&
           !drawing.contains("epochsCut");
         ++interlude)
      add_interlude(drawing, job, excerpt, *interlude, coloring);
    if (number == log.kept().size() || drawing.contains("epochsCut")) return;
    const ShiftedChain& chain = log.kept()[number];
    const Json parts = shift(chain, job, excerpt, coloring);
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
    Json& epochs = drawing["epochs"];
    if (epochs.empty() || epochs.back().value("epoch", Json()) != chain.epoch)
      epochs.push_back({{"epoch", chain.epoch}});
    epochs.back()["chains"].push_back({{"centers", centers}, {"edges", parts}});
  }
}

}  // namespace

std::uint64_t EdgeColoring::open_edges(Round round) const {
  const auto later = open_.value().upper_bound(round);
  return later == open_->begin() ? open_at_start_ : std::prev(later)->second;
}

// The chain with the most steps, and the most edges among those.
std::vector<VertexId> EdgeColoring::focus() const {
  if (!chains_ || chains_->kept().empty()) return {};
  const ShiftedChain& longest =
      *std::ranges::max_element(chains_->kept(), {}, [](const ShiftedChain& chain) {
        std::size_t vertices = 0;
        for (const auto& step : chain.steps) vertices += step.fan.size() + step.path.size();
        return std::pair(chain.steps.size(), vertices);
      });
  std::vector<VertexId> vertices{longest.steps[0].center};
  for (const ShiftedChain::Step& step : longest.steps) {
    vertices.insert(vertices.end(), step.fan.begin(), step.fan.end());
    vertices.insert(vertices.end(), step.path.begin(), step.path.end());
  }
  return vertices;
}

void EdgeColoring::add_report(const RunResult& /*result*/, const Excerpt& excerpt,
                              Json& page) const {
  for (const auto& [edge, index] : excerpt.edges) {
    Json& drawn = page["drawing"]["edges"][index];
    drawn[2] = color_of(job_.options.initial, edge);
    drawn[3] = color_of(solution_.coloring, edge);
  }
  if (!chains_) return;
  add_epochs(page["drawing"], job_, excerpt, *chains_);
  std::map<std::size_t, std::uint64_t> lengths;
  for (const ShiftedChain& chain : chains_->kept()) {
    if (!chain.is_greedy()) ++lengths[chain.edges_in(job_.network).size()];
  }
  page["chainLengths"] = lengths;
}

}  // namespace chromesh::coordinator
