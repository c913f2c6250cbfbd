// Node-link JSON, as networkx, D3, Cytoscape and we write it; a bare list of edges; our schedules.
#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/parsers.hpp"
#include "chromesh/topology/readers/table/evidence.hpp"
#include "chromesh/topology/readers/table/guesses.hpp"

namespace chromesh::topology {
namespace {

/// Cytoscape and graphology keep the fields of a vertex or an edge one level down.
const Value& fields_of(const Value& item, std::string_view telling_keys) {
  const Value* data = item.find(telling_keys) == nullptr ? item.find("data") : nullptr;
  return data != nullptr ? *data : item;
}

/// Whether `end`, which edge_in found in `edge`, was written as a whole number and not in quotes.
bool is_count(const Value& edge, std::string_view end) {
  return parse_count(end) && std::ranges::none_of(edge.items, [&](const Value& item) {
           return item.kind == Value::Kind::text && item.text.data() == end.data();
         });
}

bool is_tuple(const Value& value) {
  return value.kind == Value::Kind::list && !value.items.empty() &&
         std::ranges::all_of(value.items,
                             [](const Value& item) { return item.is_scalar() || is_tuple(item); });
}

/// As Python prints it, which is its name in networkx's other formats: (0, 1) or ('a', 2).
std::string tuple_name(const Value& tuple) {
  std::string name;
  for (const Value& item : tuple.items) {
    name += name.empty() ? "(" : ", ";
    if (item.kind == Value::Kind::text) {
      name += '\'';
      for (const char c : item.text) name.append(c == '\'' || c == '\\' ? "\\" : "") += c;
      name += '\'';
    } else {
      name += item.is_scalar() ? item.text : tuple_name(item);
    }
  }
  return name + (tuple.items.size() == 1 ? ",)" : ")");
}

/// A copy of an edge with names for the tuples at its ends, if it has any.
std::optional<Value> with_named_tuples(const Value& edge) {
  std::optional<Value> named;
  for (std::size_t i = 0; i < edge.items.size(); ++i) {
    const Value& end = edge.items[i];
    if (!is_tuple(end) ||
        (edge.kind == Value::Kind::list ? i > 1 : !end.is_under("source from src target to dst")))
      continue;
    if (!named) named = edge;
    named->items[i] = {Value::Kind::text, end.line, tuple_name(end), end.key};
  }
  return named;
}

/// Holds vertices and edges until the end, because what an edge's ends refer to (ids, names or
/// places in the list of nodes) shows only when both lists are known, and either may come first.
class JsonReader {
 public:
  JsonReader(TextInput& input, Sink& sink) : input_(input), sink_(sink) {}

  void read() {
    DocumentBuilder document(
        input_, [this](auto around, const Value& value) { return visit(around, value); });
    parse_json(input_, document);
    if (!found_edges_ && document.root().kind != Value::Kind::list) {
      input_.fail_at(0,
                     "expected node-link JSON, with a list under \"links\" or \"edges\"" + advice_);
    }
    if (is_matrix(first_lists_)) input_.fail_at(first_lists_[0].line, matrix_refusal);
    input_.warn(long_lists_,
                "read the first two items of each list as an edge, and ignored the rest");
    declare_nodes();
    for (; !links_.empty(); links_.pop_front()) {
      const Link& link = links_.front();
      const std::string_view text = link.text;
      const EdgeFacts facts = take_front(link_facts_);
      sink_.edge({link.line, text.substr(0, link.source_bytes),
                  text.substr(link.source_bytes, link.target_bytes),
                  text.substr(link.source_bytes + link.target_bytes), facts});
    }
  }

 private:
  struct Node {
    Line line = 0;
    std::string name;
    std::optional<Position> position;
    std::string label;
    std::string value;
  };

  /// Source, target and color share one string, which is short enough to need no allocation.
  struct Link {
    Line line = 0;
    std::uint32_t source_bytes = 0;
    std::uint32_t target_bytes = 0;
    std::string text;
  };

  /// Whether the innermost of `around` is the graph's own object.
  static bool is_graph(std::span<const Value> around) {
    return around[0].kind == Value::Kind::map &&
           (around.size() == 1 || (around.size() == 2 && around[1].is_under("graph elements")));
  }

  bool visit(std::span<const Value> around, const Value& value) {
    if (around[0].kind == Value::Kind::list) return around.size() == 1 && add_link(value);
    if (is_graph(around)) return visit_section(value);
    if (around[1].is_under("slots")) return visit_schedule(around, value);
    for (std::size_t list = 1; list < std::min<std::size_t>(around.size(), 3); ++list) {
      if (around[list].kind != Value::Kind::list || !is_graph(around.first(list))) continue;
      const bool item = around.size() == list + 1;
      if (around[list].is_under("links edges")) return item && add_link(value);
      if (around[list].is_under("nodes vertices")) return item && add_node(value);
      // The first item of another list is kept, to say what the file looks like.
      if (around[list].items.empty() && around.back().items.size() < 3 && around.size() <= list + 2)
        return false;
    }
    return true;
  }

  void note_other_list(const Value& list) {
    if (list.is_under("adjacency")) {
      advice_ =
          "; this looks like networkx's adjacency form, so save the graph with node_link_data";
    } else if (!list.items.empty() &&
               ((list.items[0].items.size() == 2 && is_tuple(list.items[0])) ||
                list.items[0].find("source from src") != nullptr)) {
      if (advice_.size() < 200)
        advice_ += fmt::format(
            "; if the pairs under {} are the edges, rename that key to \"edges\"", quote(list.key));
    }
  }

  bool visit_section(const Value& value) {
    if (value.key == version_key) check_version(input_, value.line, value.text);
    if (value.kind == Value::Kind::list && value.is_under("links edges slots")) found_edges_ = true;
    if (value.kind == Value::Kind::list) note_other_list(value);
    if (value.kind == Value::Kind::map && value.is_under("nodes vertices")) {
      input_.fail_at(value.line, fmt::format("expected a list under {}", quote(value.key)));
    }
    return true;
  }

  /// {"slots": [{"slot": 0, "links": [[a, b], ...]}, ...]}. Links wait if their slot comes later.
  bool visit_schedule(std::span<const Value> around, const Value& value) {
    if (around.size() == 4 && around[3].is_under("links")) {
      const std::vector<Value>& before = around[2].items;
      return !before.empty() && before[0].is_under("slot") && add_link(value, before.data());
    }
    if (around.size() != 2) return false;
    if (const Value* links = value.find("links")) {
      for (const Value& link : links->items) add_link(link, value.find("slot"));
    }
    return true;
  }

  bool add_node(const Value& item) {
    check_vertex_count(input_, nodes_.size() + 1);
    const Value& fields = fields_of(item, "id key");
    const Value* name = item.is_scalar() ? &item : fields.find("id key");
    if (name != nullptr) {
      ++nodes_with_id_;
    } else {
      name = fields.find("name label");
    }
    if (!item.is_scalar() && item.kind != Value::Kind::map) name = &item;
    VertexFacts facts = facts_in(item, sink_.wanted_facts());
    if (other_keys_.empty()) other_keys_ = std::move(facts.other_keys);
    Node node{item.line, "", facts.position, std::move(facts.label), std::move(facts.value)};
    if (name != nullptr)
      node.name =
          is_tuple(*name) ? tuple_name(*name) : std::string(name_in(input_, *name, "a node's id"));
    ids_are_words_ = ids_are_words_ && !parse_number(trim(node.name));
    nodes_.push_back(std::move(node));
    return true;
  }

  /// A list of lists may be a matrix, or paths, and not edges.
  void watch_list(const Value& list) {
    if (list.items.size() > 2 && is_tuple(list.items[2]) && is_tuple(list.items[1]))
      input_.fail_at(list.line, "an edge has more than two ends");
    if (list.items.size() > 3 && list.items[3].is_scalar()) long_lists_.add(list.line);
    if (first_lists_.size() == sampled_rows || sampled_cells_ > chunk_bytes) return;
    Row& row = first_lists_.emplace_back(Row{list.line, {}});
    for (const Value& item : list.items)
      row.cells.push_back(item.kind == Value::Kind::number ? item.text : "?");
    sampled_cells_ += row.cells.size();
  }

  bool add_link(const Value& item, const Value* slot = nullptr) {
    check_edge_count(input_, links_.size() + 1);
    const Value& written = fields_of(item, "source from src");
    const std::optional<Value> named = with_named_tuples(written);
    const Value& fields = named ? *named : written;
    if (item.kind == Value::Kind::list && !sink_.wants_colors()) watch_list(item);
    EdgeRecord edge = edge_in(input_, fields);
    if (slot != nullptr) edge.color = slot->text;
    if (item.kind == Value::Kind::list && item.items.size() > 2 && item.items[2].is_scalar()) {
      if (item.items[2].kind == Value::Kind::text) {
        input_.fail_at(item.line, "an edge has more than two ends");
      }
      edge.color = item.items[2].text;
    }
    ends_are_counts_ =
        ends_are_counts_ && is_count(fields, edge.source) && is_count(fields, edge.target);
    Link link{edge.line, static_cast<std::uint32_t>(edge.source.size()),
              static_cast<std::uint32_t>(edge.target.size()), std::string(edge.source)};
    link.text.append(edge.target).append(sink_.wants_colors() ? edge.color : "");
    links_.push_back(std::move(link));
    if (AttributePicker* picker = sink_.attribute_picker())
      link_facts_.push_back(edge_facts_in(fields, picker));
    return true;
  }

  void declare_nodes() {
    const bool by_place = nodes_with_id_ == 0
                              ? ends_are_counts_
                              : ends_are_counts_ && ids_are_words_ && !links_.empty();
    if (by_place && nodes_with_id_ > 0) {
      input_.warn_at(links_.front().line,
                     "the links give numbers that are no node's id, so they "
                     "are read as places in the list of nodes, from 0");
    }
    for (std::size_t place = 0; !nodes_.empty(); nodes_.pop_front(), ++place) {
      const Node& node = nodes_.front();
      if (!by_place && node.name.empty()) input_.fail_at(node.line, "a node has no id");
      sink_.declare(node.line, by_place ? std::to_string(place) : node.name,
                    {node.position, node.label, other_keys_, node.value});
    }
  }

  TextInput& input_;
  Sink& sink_;
  std::deque<Node> nodes_;
  std::deque<Link> links_;
  /// For each link, if any attribute is wanted.
  std::deque<EdgeFacts> link_facts_;
  std::vector<Row> first_lists_;
  std::size_t sampled_cells_ = 0;
  Tally long_lists_;
  /// For the messages of a file without edges, and of an attribute that no node has.
  std::string advice_;
  std::string other_keys_;
  std::size_t nodes_with_id_ = 0;
  bool ids_are_words_ = true;
  bool ends_are_counts_ = true;
  bool found_edges_ = false;
};

}  // namespace

void read_json(TextInput& input, Sink& sink) { JsonReader(input, sink).read(); }

}  // namespace chromesh::topology
