#include "chromesh/topology/edge_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/limits.hpp"
#include "chromesh/topology/verifier.hpp"

namespace chromesh::topology {
namespace {

/// Positions in Graph::edges.
struct Repetition {
  std::size_t first = 0;
  std::size_t repeat = 0;
};

bool is_self_loop(Edge edge) { return edge.source == edge.target; }

std::vector<Repetition> repetitions_in(const Graph& graph, const std::vector<bool>& repeats) {
  std::unordered_map<std::uint64_t, std::size_t> firsts;
  for (std::size_t e = 0; e < repeats.size(); ++e) {
    if (repeats[e] && !is_self_loop(graph.edges[e])) firsts[undirected_key(graph.edges[e])] = 0;
  }
  std::vector<Repetition> repetitions;
  for (std::size_t e = 0; e < repeats.size(); ++e) {
    const auto first = firsts.find(undirected_key(graph.edges[e]));
    if (first == firsts.end()) continue;
    if (repeats[e]) {
      repetitions.push_back({first->second, e});
    } else {
      first->second = e;
    }
  }
  return repetitions;
}

/// Gives an edge without a value that of its repeat. Returns the repeats that contradict theirs.
std::vector<Repetition> merge_values(std::vector<std::string>& values,
                                     std::span<const Repetition> repetitions) {
  std::vector<Repetition> conflicts;
  for (const Repetition& repetition : repetitions) {
    std::string& kept = values[repetition.first];
    const std::string& other = values[repetition.repeat];
    if (kept.empty()) kept = other;
    if (!other.empty() && !is_same_value(kept, other)) conflicts.push_back(repetition);
  }
  return conflicts;
}

}  // namespace

void EdgeValues::add(const EdgeRecord& edge) {
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const std::string& text =
        columns_[i].emplace_back(edge.facts.empty() ? "" : edge.facts[i].text);
    const bool too_long = text.size() > limits::name_bytes;
    if (!too_long && !has_control_character(text)) continue;
    input_.fail_at(edge.line,
                   fmt::format("the {} of {} -- {} {}", quote(picker_.names()[i]),
                               quote(edge.source), quote(edge.target),
                               too_long ? fmt::format("is longer than the limit of {} bytes",
                                                      limits::name_bytes)
                                        : "has a control character"));
  }
}

Attributes EdgeValues::finish(const Graph& graph, const std::vector<bool>& repeats,
                              std::span<const Line> lines, Format format) {
  Attributes attributes;
  if (columns_.empty()) return attributes;
  const std::vector<Repetition> repetitions = repetitions_in(graph, repeats);
  const auto first = static_cast<std::size_t>(std::ranges::find_if_not(graph.edges, is_self_loop) -
                                              graph.edges.begin());
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const std::string& name = picker_.names()[i];
    std::vector<std::string> values = std::move(columns_[i]);
    if (const auto conflicts = merge_values(values, repetitions); !conflicts.empty()) {
      const Repetition conflict = conflicts.front();
      input_.warn_at(
          lines[conflict.repeat],
          conflict_warning(describe_edge(graph, conflict.first), name, values[conflict.first],
                           values[conflict.repeat], conflicts.size()));
    }
    std::size_t kept = 0;
    for (std::size_t e = 0; e < values.size(); ++e) {
      if (!repeats[e] && !is_self_loop(graph.edges[e])) values[kept++].swap(values[e]);
    }
    values.resize(kept);
    if (kept > 0 && std::ranges::all_of(values, [](const auto& text) { return text.empty(); })) {
      input_.fail_at(lines[first], fmt::format("{} has no {}, and nor has any other edge; {}",
                                               describe_edge(graph, first), quote(name),
                                               what_there_is(name, format)));
    }
    attributes.emplace(name, std::move(values));
  }
  return attributes;
}

std::string EdgeValues::what_there_is(const std::string& name, Format format) const {
  if (format == Format::adjlist || format == Format::graph6 || format == Format::sparse6)
    return fmt::format("the {} format has no attributes", name_of(format));
  const std::string_view kind = is_table(format) ? "columns beside the ends" : "edge attributes";
  if (picker_.noted().empty()) return fmt::format("this {} file has no {}", name_of(format), kind);
  std::string list;
  for (const std::string& key : picker_.noted()) {
    list += (list.empty() ? "" : ", ") + quote(key);
    if (lowercase(key) == lowercase(trim(name))) list += " (empty, or only on self-loops)";
  }
  return fmt::format("the file's {} are {}", kind, list);
}

}  // namespace chromesh::topology
