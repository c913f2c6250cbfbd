#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/edge_values.hpp"
#include "chromesh/topology/host_list.hpp"
#include "chromesh/topology/labels.hpp"
#include "chromesh/topology/lookalikes.hpp"
#include "chromesh/topology/name_index.hpp"
#include "chromesh/topology/number_names.hpp"
#include "chromesh/topology/read.hpp"
#include "chromesh/topology/readers/readers.hpp"
#include "chromesh/topology/verifier.hpp"

namespace chromesh::topology {
namespace {

/// Agrees with natural_less wherever two keys differ. It looks at a name up to the end of its
/// first number, so that most comparisons in a sort need not touch the names.
std::pair<std::uint64_t, std::uint64_t> sort_key(std::string_view name) {
  constexpr std::size_t prefix_bytes = 8;
  std::uint64_t prefix = 0;
  std::size_t length = 0;
  while (length < std::min(name.size(), prefix_bytes) && !is_digit(name[length])) {
    prefix |= std::uint64_t{static_cast<unsigned char>(name[length])} << (56 - 8 * length);
    ++length;
  }
  if (length == prefix_bytes) return {prefix, 0};
  name.remove_prefix(length);
  return {prefix,
          parse_count({name.begin(), std::ranges::find_if_not(name, is_digit)}).value_or(0)};
}

/// Positions in `names`, in the natural order of the names.
std::vector<std::uint32_t> natural_order(const std::vector<std::string>& names) {
  std::vector<std::pair<std::pair<std::uint64_t, std::uint64_t>, std::uint32_t>> keyed;
  keyed.reserve(names.size());
  for (std::uint32_t v = 0; v < names.size(); ++v) keyed.emplace_back(sort_key(names[v]), v);
  std::sort(keyed.begin(), keyed.end(), [&](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first : natural_less(names[a.second], names[b.second]);
  });
  std::vector<std::uint32_t> order;
  order.reserve(names.size());
  for (const auto& entry : keyed) order.push_back(entry.second);
  return order;
}

/// Marks each edge that joins the same two vertices as an earlier one, in linear time.
std::vector<bool> find_repeats(const Graph& graph) {
  std::vector<std::uint32_t> starts(graph.names.size() + 1);
  for (const Edge& edge : graph.edges) ++starts[std::min(edge.source, edge.target) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::uint32_t> by_low_end(graph.edges.size());
  for (std::uint32_t e = 0; e < graph.edges.size(); ++e) {
    by_low_end[starts[std::min(graph.edges[e].source, graph.edges[e].target)]++] = e;
  }
  std::vector<bool> repeats(graph.edges.size());
  std::vector<std::uint32_t> last_low_end(graph.names.size(), graph.vertices());
  for (const std::uint32_t e : by_low_end) {
    const auto [low, high] = std::minmax(graph.edges[e].source, graph.edges[e].target);
    repeats[e] = std::exchange(last_low_end[high], low) == low;
  }
  return repeats;
}

class GraphBuilder : public Sink {
 public:
  GraphBuilder(TextInput& input, const ReadOptions& options)
      : input_(input),
        strict_(options.strict),
        labels_(input, trim(options.names)),
        values_(input, options.edge_attributes),
        vertex_attribute_(options.vertex_attribute) {}

  bool wants_colors() const override { return false; }
  WantedFacts wanted_facts() const override { return {labels_.attribute(), vertex_attribute_}; }
  AttributePicker* attribute_picker() override { return values_.picker(); }

  void declare(Line line, std::string_view name, const VertexFacts& facts) override {
    const std::uint32_t v = place(line, name, facts);
    declares_ = true;
    if (std::exchange(undeclared_since_[v], 0) != 0) return;
    refuse_if_strict(line, fmt::format("vertex {} is declared twice", quote(name)));
    redeclared_.add(line);
  }

  void mention(Line line, std::string_view name, const VertexFacts& facts) override {
    undeclared_since_[place(line, name, facts)] = 0;
  }

  void edge(const EdgeRecord& record) override {
    check_edge_count(input_, graph_.edges.size() + 1);
    const auto source = only_numbers_ ? number_of(record.source) : std::nullopt;
    const auto target = source ? number_of(record.target) : std::nullopt;
    const Edge edge = source && target ? Edge{*source, *target}
                                       : Edge{vertex(record.line, record.source),
                                              vertex(record.line, record.target)};
    if (edge.source == edge.target) {
      refuse_if_strict(record.line, fmt::format("a self-loop at {}", quote(record.source)));
      self_loops_.add(record.line);
    }
    graph_.edges.push_back(edge);
    edge_lines_.push_back(record.line);
    if (values_.picker() != nullptr) values_.add(record);
  }

  HostList* hosts() override { return &hosts_; }

  GraphFile finish(Format format) {
    if (only_numbers_) name_by_number(graph_);
    if (!labels_.attribute().empty()) index_.emplace(graph_.names);
    labels_.apply(graph_, format);
    if (!only_numbers_) report_lookalikes();
    index_.reset();
    report_undeclared();
    keep_vertex_values(format);
    if (!only_numbers_) sort_vertices();
    const Tally repeats = merge_repeats(format);
    input_.warn(redeclared_,
                "merged " + count_of(redeclared_.count, "repeated vertex declaration"));
    input_.warn(self_loops_, "dropped " + count_of(self_loops_.count, "self-loop"));
    input_.warn(repeats, "merged " + count_of(repeats.count, "repeated or reversed edge"));
    graph_.hosts = hosts_.resolve(graph_.names);
    return {std::move(graph_), format, self_loops_.count, repeats.count, input_.take_warnings()};
  }

 private:
  void refuse_if_strict(Line line, std::string_view fault) const {
    if (strict_) input_.fail_at(line, fmt::format("{}, which --strict refuses", fault));
  }

  std::uint32_t vertex(Line line, std::string_view written) {
    if (std::exchange(only_numbers_, false)) {
      for (std::size_t e = 0; e < graph_.edges.size(); ++e) {
        for (std::uint32_t* end : {&graph_.edges[e].source, &graph_.edges[e].target})
          *end = find_or_add(edge_lines_[e], std::to_string(*end));
      }
    }
    return find_or_add(line, trim(written));
  }

  std::uint32_t find_or_add(Line line, std::string_view name) {
    if (const auto known = index_->find(name)) return *known;
    check_name(input_, line, name);
    check_vertex_count(input_, graph_.names.size() + 1);
    graph_.names.emplace_back(name);
    undeclared_since_.push_back(std::max<Line>(line, 1));
    return graph_.vertices() - 1;
  }

  std::uint32_t place(Line line, std::string_view name, const VertexFacts& facts) {
    const std::uint32_t v = vertex(line, name);
    labels_.add(v, line, graph_.names[v], facts);
    if (offered_.empty()) offered_ = facts.other_keys;
    if (!facts.value.empty()) {
      vertex_values_.resize(graph_.names.size());
      vertex_values_[v] = facts.value;
    }
    if (facts.position) {
      graph_.positions.resize(graph_.names.size());
      graph_.positions[v] = facts.position;
    }
    return v;
  }

  void keep_vertex_values(Format format) {
    if (vertex_attribute_.empty()) return;
    if (vertex_values_.empty() && !graph_.names.empty()) {
      input_.fail_at(
          0, fmt::format("no vertex has the attribute {}; {}", quote(vertex_attribute_),
                         offered_.empty()
                             ? fmt::format("this {} file gives its vertices none", name_of(format))
                             : "there are " + offered_));
    }
    vertex_values_.resize(graph_.names.size());
    graph_.vertex_attributes[vertex_attribute_] = std::move(vertex_values_);
  }

  void report_lookalikes() {
    const Lookalikes lookalikes(graph_.names, *index_, Lookalikes::Case::ignored);
    if (lookalikes.pairs().empty()) return;
    const auto [odd, other] = lookalikes.pairs().front();
    input_.warn_at(
        0, fmt::format("found {} that look alike but are spelled differently, and kept them apart; "
                       "the first is {} and {}",
                       count_of(lookalikes.pairs().size(), "pair of names", "pairs of names"),
                       quote(graph_.names[odd]), quote(graph_.names[other])));
  }

  void report_undeclared() {
    const std::vector<Line> lines = std::move(undeclared_since_);
    if (!declares_) return;
    const auto is_undeclared = [](Line line) { return line != 0; };
    const auto first = std::ranges::find_if(lines, is_undeclared);
    if (first == lines.end()) return;
    const std::string name = quote(graph_.names[static_cast<std::size_t>(first - lines.begin())]);
    refuse_if_strict(*first, fmt::format("vertex {} is not declared", name));
    const auto count = static_cast<std::uint64_t>(std::ranges::count_if(lines, is_undeclared));
    input_.warn_at(*first,
                   fmt::format("added {} that only edges name, first {}",
                               count_of(count, "undeclared vertex", "undeclared vertices"), name));
  }

  /// Also drops the self-loops.
  Tally merge_repeats(Format format) {
    const std::vector<Line> lines = std::move(edge_lines_);
    const std::vector<bool> repeats = find_repeats(graph_);
    graph_.edge_attributes = values_.finish(graph_, repeats, lines, format);
    Tally tally;
    std::size_t kept = 0;
    for (std::size_t e = 0; e < repeats.size(); ++e) {
      if (graph_.edges[e].source == graph_.edges[e].target) continue;
      if (!repeats[e]) {
        graph_.edges[kept++] = graph_.edges[e];
        continue;
      }
      if (strict_) refuse_if_strict(lines[e], describe_edge(graph_, e) + " repeats an edge");
      tally.add(lines[e]);
    }
    graph_.edges.resize(kept);
    graph_.edges.shrink_to_fit();
    return tally;
  }

  void sort_vertices() {
    const std::vector<std::uint32_t> order = natural_order(graph_.names);
    Graph sorted{{}, std::move(graph_.edges)};
    sorted.names.reserve(order.size());
    if (!graph_.positions.empty()) graph_.positions.resize(order.size());
    std::vector<std::uint32_t> rank(order.size());
    for (const std::uint32_t v : order) {
      if (const std::size_t ahead = sorted.vertices() + 16; ahead < order.size())
        __builtin_prefetch(&graph_.names[order[ahead]]);
      rank[v] = sorted.vertices();
      sorted.names.push_back(std::move(graph_.names[v]));
      if (!graph_.positions.empty()) sorted.positions.push_back(graph_.positions[v]);
      if (!graph_.labels.empty()) sorted.labels.push_back(std::move(graph_.labels[v]));
      for (auto& [name, values] : graph_.vertex_attributes)
        sorted.vertex_attributes[name].push_back(std::move(values[v]));
    }
    for (Edge& edge : sorted.edges) edge = {rank[edge.source], rank[edge.target]};
    graph_ = std::move(sorted);
  }

  TextInput& input_;
  bool strict_;
  Labels labels_;
  EdgeValues values_;
  std::string vertex_attribute_;
  std::vector<std::string> vertex_values_;
  /// The attributes of the first vertex that has any, for a message.
  std::string offered_;
  Graph graph_;
  HostList hosts_{input_};
  std::optional<NameIndex> index_{std::in_place, graph_.names};
  std::vector<Line> edge_lines_;
  /// For each vertex the line that first names it, or 0 once it is declared.
  std::vector<Line> undeclared_since_;
  bool declares_ = false;
  /// Nothing has come but edges between numbers. Those stand in the edges, and have no names yet.
  bool only_numbers_ = true;
  Tally self_loops_;
  Tally redeclared_;
};

}  // namespace

GraphFile read_graph(const Source& source, const ReadOptions& options) {
  TextInput input(source.path, source.content, options.encoding);
  try {
    GraphBuilder builder(input, options);
    return builder.finish(read_any(source, options, input, builder));
  } catch (const std::bad_alloc&) {
    input.fail("the graph does not fit in the memory that this process may use");
  }
}

}  // namespace chromesh::topology
