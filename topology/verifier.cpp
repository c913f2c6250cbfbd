#include "chromesh/topology/verifier.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <span>
#include <unordered_set>

#include "chromesh/support/text.hpp"

namespace chromesh::topology {
namespace {

/// Keeps the problems of the earliest edges, and words no others.
class FirstProblems {
 public:
  template <class Describe>
  void add(std::size_t edge, Describe describe) {
    if (by_edge_.size() == most && edge >= by_edge_.rbegin()->first) return;
    by_edge_.emplace(edge, describe());
    if (by_edge_.size() > most) by_edge_.erase(std::prev(by_edge_.end()));
  }

  void move_to(Verdict& verdict) {
    for (auto& [edge, problem] : by_edge_) {
      verdict.problem_edges.push_back(edge);
      verdict.problems.push_back(std::move(problem));
    }
  }

 private:
  static constexpr std::size_t most = 10;
  std::multimap<std::size_t, std::string> by_edge_;
};

/// With few colors, one word for each vertex can tell quickly that no color is there twice.
bool is_plainly_proper(const Graph& graph, const Coloring& coloring) {
  std::vector<std::uint64_t> taken(graph.names.size());
  std::uint64_t twice = 0;
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    if (e + 16 < graph.edges.size()) __builtin_prefetch(&taken[graph.edges[e + 16].target], 1);
    if (coloring[e] == uncolored) continue;
    if (coloring[e] >= 64) return false;
    const std::uint64_t bit = std::uint64_t{1} << coloring[e];
    for (const std::uint32_t end : {graph.edges[e].source, graph.edges[e].target}) {
      twice |= taken[end] & bit;
      taken[end] |= bit;
    }
  }
  return twice == 0;
}

std::uint64_t count_conflicts(const Graph& graph, const Coloring& coloring,
                              FirstProblems& problems) {
  if (is_plainly_proper(graph, coloring)) return 0;
  std::vector<std::size_t> starts(graph.names.size() + 1);
  for (const Edge& edge : graph.edges) {
    ++starts[edge.source];
    ++starts[edge.target];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  using ColorAndEdge = std::pair<std::uint32_t, std::uint32_t>;
  std::vector<ColorAndEdge> ends(2 * graph.edges.size());
  for (std::uint32_t e = 0; e < graph.edges.size(); ++e) {
    ends[--starts[graph.edges[e].source]] = {coloring[e], e};
    ends[--starts[graph.edges[e].target]] = {coloring[e], e};
  }

  std::uint64_t conflicts = 0;
  for (std::size_t v = 0; v < graph.names.size(); ++v) {
    const auto here = std::span(ends).subspan(starts[v], starts[v + 1] - starts[v]);
    std::sort(here.begin(), here.end());
    for (std::size_t i = 1; i < here.size() && here[i].first != uncolored; ++i) {
      if (here[i].first != here[i - 1].first) continue;
      ++conflicts;
      problems.add(here[i].second, [&] {
        return fmt::format("color {} is used twice at {}: on {} and on {}", here[i].first,
                           quote(graph.names[v]), describe_edge(graph, here[i - 1].second),
                           describe_edge(graph, here[i].second));
      });
    }
  }
  return conflicts;
}

}  // namespace

std::string describe_edge(const Graph& graph, std::size_t edge) {
  return quote(graph.names[graph.edges[edge].source]) + " -- " +
         quote(graph.names[graph.edges[edge].target]);
}

Verdict verify(const Graph& graph, const Coloring& coloring, std::uint64_t palette) {
  if (coloring.size() != graph.edges.size()) {
    throw std::invalid_argument(
        fmt::format("{} colors were given for {} edges", coloring.size(), graph.edges.size()));
  }
  Verdict verdict;
  FirstProblems problems;
  std::unordered_set<std::uint32_t> used;
  for (std::size_t e = 0; e < coloring.size(); ++e) {
    if (coloring[e] == uncolored) {
      ++verdict.uncolored;
      continue;
    }
    used.insert(coloring[e]);
    if (coloring[e] < palette) continue;
    ++verdict.outside_palette;
    problems.add(e, [&] {
      return fmt::format("{} has color {}, but colors must be below {}", describe_edge(graph, e),
                         coloring[e], palette);
    });
  }

  verdict.colors_used = used.size();
  verdict.conflicts = count_conflicts(graph, coloring, problems);
  problems.move_to(verdict);
  return verdict;
}

}  // namespace chromesh::topology
