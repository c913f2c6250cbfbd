#include "faults/churn.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "support/catch.hpp"

namespace chromesh::testing {
namespace {

NamedEdge named_edge(const std::string& a, const std::string& b) { return std::minmax(a, b); }

void shift(NamedColoring& colors, const nlohmann::json& chain) {
  std::vector<NamedEdge> order;
  for (const auto& step : chain["steps"]) {
    for (std::size_t i = order.empty() ? 0 : 1; i < step["fan"].size(); ++i)
      order.push_back(named_edge(step["center"], step["fan"][i]));
    for (std::size_t i = 1; i < step["path"].size(); ++i)
      order.push_back(named_edge(step["path"][i - 1], step["path"][i]));
  }
  if (colors.at(order[0]) != -1) FAIL("the first edge has a color");
  for (std::size_t i = 0; i < order.size(); ++i)
    colors.at(order[i]) =
        i + 1 < order.size() ? colors.at(order[i + 1]) : chain["color"].get<int>();
}

bool is_proper(const NamedColoring& colors) {
  std::set<std::pair<std::string_view, int>> used;
  return std::ranges::all_of(colors, [&](const auto& entry) {
    const auto& [edge, color] = entry;
    return color < 0 ||
           (used.emplace(edge.first, color).second && used.emplace(edge.second, color).second);
  });
}

}  // namespace

Churn::Churn(const topology::Graph& graph, std::uint64_t seed) : random_(seed) {
  for (const std::string& name : graph.names) neighbors_[name];
  for (const auto [source, target] : graph.edges) {
    neighbors_[graph.names[source]].insert(graph.names[target]);
    neighbors_[graph.names[target]].insert(graph.names[source]);
  }
}

std::string Churn::some_vertex() {
  return std::next(neighbors_.begin(), static_cast<std::ptrdiff_t>(random_() % neighbors_.size()))
      ->first;
}

void Churn::draw(std::uint64_t round, std::size_t most_degree) {
  const auto add = [&](const std::string& what) {
    events_ += fmt::format("{{round: {}, {}}},\n", round, what);
  };
  const auto connect = [&](const std::string& a, const std::string& b) {
    if (a == b || neighbors_[a].size() >= most_degree || neighbors_[b].size() >= most_degree)
      return false;
    return neighbors_[a].insert(b).second && neighbors_[b].insert(a).second;
  };
  const std::string a = some_vertex();
  const std::uint64_t kind = random_() % 12;
  if (kind < 4 && !neighbors_[a].empty()) {
    const std::string b = *std::next(neighbors_[a].begin(),
                                     static_cast<std::ptrdiff_t>(random_() % neighbors_[a].size()));
    neighbors_[a].erase(b);
    neighbors_[b].erase(a);
    add(fmt::format("link_down: [{}, {}]", a, b));
    // A link that is back at once takes the same ports, under whatever is still in flight.
    if (kind < 2 && connect(a, b)) add(fmt::format("link_up: [{}, {}]", a, b));
  } else if (kind == 4 && neighbors_.size() > 3) {
    for (const std::string& b : neighbors_[a]) neighbors_[b].erase(a);
    neighbors_.erase(a);
    add("leave: " + a);
  } else if (kind == 5 || kind == 6) {
    const std::string name = std::to_string(random_() % (neighbors_.size() + 4));
    if (!neighbors_.try_emplace(name).second) return;
    std::string to;
    for (int tries = 0; tries < 6; ++tries) {
      if (const std::string b = some_vertex(); connect(name, b)) to += b + ", ";
    }
    add(fmt::format("join: {}, to: [{}]", name, to));
  } else if (const std::string b = some_vertex(); connect(a, b)) {
    add(fmt::format("link_up: [{}, {}]", a, b));
  }
}

std::set<NamedEdge> Churn::edges() const {
  std::set<NamedEdge> all;
  for (const auto& [a, others] : neighbors_) {
    for (const std::string& b : others) all.insert(named_edge(a, b));
  }
  return all;
}

NamedColoring replay(const topology::Graph& graph, const std::string& chains) {
  NamedColoring colors;
  for (const auto [source, target] : graph.edges)
    colors[named_edge(graph.names[source], graph.names[target])] = -1;
  std::istringstream lines(chains);
  for (std::string text; std::getline(lines, text);) {
    INFO(text);
    const nlohmann::json line = nlohmann::json::parse(text);
    if (line.contains("change")) {
      const bool adds = line["change"]["kind"] == "link_up" || line["change"]["kind"] == "join";
      for (const auto& link : line["change"]["links"]) {
        const NamedEdge edge = named_edge(link[0], link[1]);
        if (!(adds ? colors.emplace(edge, -1).second : colors.erase(edge) == 1))
          FAIL("no such change");
      }
    } else if (line.contains("recolored")) {
      for (const auto& edge : line["recolored"])
        colors.at(named_edge(edge[0], edge[1])) = edge[2].is_null() ? -1 : edge[2].get<int>();
    } else {
      shift(colors, line);
    }
    if (!is_proper(colors)) FAIL("the coloring is not proper");
  }
  return colors;
}

NamedColoring coloring_in(const std::string& csv) {
  NamedColoring colors;
  std::istringstream rows(csv.substr(csv.find('\n') + 1));
  for (std::string a, b, color;
       std::getline(rows, a, ',') && std::getline(rows, b, ',') && std::getline(rows, color);)
    colors[named_edge(a, b)] = color.empty() ? -1 : std::stoi(color);
  REQUIRE(is_proper(colors));
  return colors;
}

}  // namespace chromesh::testing
