#include "board.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>
#include <stdexcept>
#include <utility>

namespace chromesh::test {
namespace {

using topology::uncolored;
using Vertices = std::set<std::uint32_t>;

Vertices fan_vertices(const ChainStep& step) {
  Vertices vertices(step.fan.begin(), step.fan.end());
  vertices.insert(step.center);
  return vertices;
}

bool meet(const Vertices& a, const Vertices& b) {
  return std::ranges::any_of(a, [&](std::uint32_t vertex) { return b.contains(vertex); });
}

void demand_self_avoiding(const std::vector<ChainStep>& steps) {
  for (std::size_t k = 0; k < steps.size(); ++k) {
    const ChainStep& step = steps[k];
    demand(!step.fan.empty() && !step.path.empty() && step.path[0] == step.fan.back(),
           "a path does not start at its fan's last leaf");
    const Vertices path(step.path.begin(), step.path.end());
    demand(path.size() == step.path.size() && !path.contains(step.center), "a path meets itself");
    if (k == 0) continue;
    const std::vector<std::uint32_t>& before = steps[k - 1].path;
    demand(before.size() >= 2 && before.back() == step.center && before.rbegin()[1] == step.fan[0],
           "a step does not start on the last edge of the one before");
    demand(!meet(fan_vertices(step), fan_vertices(steps[k - 1])), "two fans meet");
    for (std::size_t m = 0; m + 2 <= k; ++m) {
      demand(!meet(Chain{{step}}.vertices(), Chain{{steps[m]}}.vertices()), "distant steps meet");
    }
  }
}

}  // namespace

Vertices Chain::vertices() const {
  Vertices all;
  for (const ChainStep& step : steps) {
    all.merge(fan_vertices(step));
    all.insert(step.path.begin(), step.path.end());
  }
  return all;
}

std::vector<Chain> parse_chains(const std::string& jsonl) {
  const auto vertex = [](const nlohmann::json& name) {
    return static_cast<std::uint32_t>(std::stoul(name.get<std::string>()));
  };
  std::vector<Chain> chains;
  std::istringstream lines(jsonl);
  for (std::string line; std::getline(lines, line);) {
    const auto json = nlohmann::json::parse(line);
    Chain& chain = chains.emplace_back(Chain{{}, json.at("epoch"), json.at("color")});
    for (const auto& entry : json.at("steps")) {
      ChainStep& step = chain.steps.emplace_back();
      step.center = vertex(entry.at("center"));
      for (const auto& name : entry.at("fan")) step.fan.push_back(vertex(name));
      for (const auto& name : entry.at("path")) step.path.push_back(vertex(name));
    }
  }
  return chains;
}

Board::Board(const topology::Graph& graph, const topology::Coloring& coloring,
             std::optional<std::uint64_t> palette)
    : graph_(graph),
      edges_at_(graph.vertices()),
      coloring_(graph.edges.size(), uncolored),
      palette_(palette.value_or(graph.max_degree() + 1)) {
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    edges_at_[graph.edges[i].source].push_back(i);
    edges_at_[graph.edges[i].target].push_back(i);
  }
  for (std::size_t i = 0; i < coloring.size(); ++i) {
    if (coloring[i] != uncolored) paint(i, coloring[i]);
  }
}

bool Board::is_available(std::uint32_t vertex, std::uint32_t color) const {
  return std::ranges::none_of(edges_at_[vertex],
                              [&](std::size_t edge) { return coloring_[edge] == color; });
}

std::size_t Board::edge(std::uint32_t u, std::uint32_t v) const {
  for (const std::size_t i : edges_at_.at(u)) {
    if (graph_.edges[i].source + graph_.edges[i].target == u + v) return i;
  }
  throw std::runtime_error("a chain leaves the graph's edges");
}

void Board::paint(std::size_t edge, std::uint32_t color) {
  demand(coloring_[edge] == uncolored, "a chain starts on a colored edge");
  demand(color < palette_,
         "a color is outside the palette, or a chain has a second uncolored edge");
  demand(is_available(graph_.edges[edge].source, color) &&
             is_available(graph_.edges[edge].target, color),
         "two edges at a vertex have one color");
  coloring_[edge] = color;
}

std::size_t Board::shift(const Chain& chain) {
  demand_self_avoiding(chain.steps);
  std::vector<std::size_t> edges{edge(chain.steps.at(0).center, chain.steps[0].fan[0])};
  for (const ChainStep& step : chain.steps) {
    for (std::size_t i = 1; i < step.fan.size(); ++i)
      edges.push_back(edge(step.center, step.fan[i]));
    std::set<std::uint32_t> colors;
    for (std::size_t i = 1; i < step.path.size(); ++i) {
      edges.push_back(edge(step.path[i - 1], step.path[i]));
      colors.insert(coloring_[edges.back()]);
    }
    demand(colors.size() <= 2, "a path has three colors");
  }
  demand(std::set(edges.begin(), edges.end()).size() == edges.size(), "a chain repeats an edge");
  for (std::size_t i = 1; i < edges.size(); ++i) {
    paint(edges[i - 1], std::exchange(coloring_[edges[i]], uncolored));
  }
  return edges.back();
}

}  // namespace chromesh::test
