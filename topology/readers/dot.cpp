// Graphviz's grammar, streamed. Its own library holds the whole graph with every attribute, cannot
// be stopped at a limit, and does not say on which line an edge stood.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <unordered_set>
#include <vector>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/limits.hpp"
#include "chromesh/topology/readers/dot_lexer.hpp"
#include "chromesh/topology/readers/readers.hpp"

namespace chromesh::topology {
namespace {

using Kind = DotLexer::Kind;
using Names = std::vector<std::string>;

struct DotEdgeAttributes {
  /// `color` means ink in DOT, so a color's number goes by the name `slot`.
  std::string slot;
  EdgeFacts facts;
};

class DotReader {
 public:
  DotReader(TextInput& input, Sink& sink) : input_(input), sink_(sink), tokens_(input) {}

  void read() {
    tokens_.accept("strict");
    if (!tokens_.accept("graph") && !tokens_.accept("digraph")) {
      tokens_.fail_expecting("'graph' or 'digraph'");
    }
    if (tokens_.kind() == Kind::identifier) tokens_.advance();
    read_body();
    tokens_.accept(";");
    if (tokens_.kind() != Kind::end) tokens_.fail_expecting("nothing after the graph");
  }

 private:
  /// A subgraph's vertices, which an edge to the subgraph reaches. One that has a name may be
  /// opened again, and then has those of all its bodies.
  struct Subgraph {
    Names members;
    std::map<std::string, std::size_t> named_children;
    DotEdgeAttributes edge_defaults;
  };

  void read_body() {
    tokens_.expect("{");
    while (!tokens_.accept("}")) {
      if (!tokens_.accept(";")) read_statement();
    }
  }

  void read_statement() {
    if (tokens_.accept("edge")) {
      current().edge_defaults = read_edge_attributes();
    } else if (tokens_.accept("node") || tokens_.accept("graph")) {
      read_vertex_attributes();
    } else if (tokens_.kind() != Kind::identifier) {
      read_chain(read_operand());
    } else {
      const Line line = tokens_.line();
      std::string name = tokens_.expect_identifier();
      if (tokens_.accept("=")) {
        read_value(name);
      } else {
        read_chain(read_node_list(line, std::move(name)));
      }
    }
  }

  /// Vertices by name, or a subgraph.
  struct Operand {
    Line line = 0;
    Names names = {};
    std::optional<std::size_t> subgraph = {};
  };

  void read_chain(Operand first) {
    std::vector<Operand> chain;
    chain.push_back(std::move(first));
    while (tokens_.kind() == Kind::edge_operator) {
      tokens_.advance();
      chain.push_back(read_operand());
      check_held(chain.size());
    }
    if (chain.size() == 1) {
      const VertexFacts facts = read_vertex_attributes();
      for (const auto& name : chain[0].names) sink_.mention(chain[0].line, name, facts);
      return;
    }
    const DotEdgeAttributes attributes = read_edge_attributes();
    for (Operand& operand : chain) {
      if (operand.subgraph) operand.names = distinct_members(*operand.subgraph);
    }
    for (std::size_t i = 1; i < chain.size(); ++i) {
      edges_ += chain[i - 1].names.size() * chain[i].names.size();
      check_edge_count(input_, edges_);
      for (const std::string& source : chain[i - 1].names) {
        for (const std::string& target : chain[i].names) {
          sink_.edge({chain[i].line, source, target, attributes.slot, attributes.facts});
        }
      }
    }
    if (std::ranges::any_of(chain, [](const Operand& end) { return end.names.empty(); })) {
      mention_all(chain);
    }
  }

  /// Vertices that are joined only to an empty subgraph are in no edge, but exist.
  void mention_all(const std::vector<Operand>& chain) {
    for (const Operand& operand : chain) {
      for (const std::string& name : operand.names) sink_.mention(operand.line, name, {});
    }
  }

  Operand read_operand() {
    const Line line = tokens_.line();
    if (tokens_.kind() == Kind::identifier)
      return read_node_list(line, tokens_.expect_identifier());
    if (!tokens_.accept("subgraph") && !tokens_.at("{")) tokens_.fail_expecting("a name or '}'");
    std::size_t index = subgraphs_.size();
    if (tokens_.kind() == Kind::identifier) {
      index = current().named_children.emplace(tokens_.expect_identifier(), index).first->second;
    }
    if (index == subgraphs_.size()) subgraphs_.push_back({{}, {}, current().edge_defaults});
    check_held(subgraphs_.size());
    open_.push_back(index);
    check_nesting(input_, line, open_.size());
    read_body();
    open_.pop_back();
    return {line, {}, index};
  }

  Operand read_node_list(Line line, std::string first) {
    Operand operand{line};
    operand.names.push_back(std::move(first));
    for (;;) {
      for (int part = 0; part < 2 && tokens_.accept(":"); ++part) tokens_.expect_identifier();
      for (std::size_t level = 1; level < open_.size(); ++level) {
        subgraphs_[open_[level]].members.push_back(operand.names.back());
        check_edge_count(input_, ++memberships_ / 2);
      }
      if (!tokens_.accept(",")) return operand;
      operand.names.push_back(tokens_.expect_identifier());
      check_held(operand.names.size());
    }
  }

  Names distinct_members(std::size_t index) {
    Names& members = subgraphs_[index].members;
    Names distinct;
    std::unordered_set<std::string_view> seen;
    for (const std::string& name : members) {
      if (seen.insert(name).second) distinct.push_back(name);
    }
    memberships_ += distinct.size();
    check_edge_count(input_, memberships_ / 2);
    members = distinct;
    return distinct;
  }

  /// Calls `take` with each key and its value.
  template <class Take>
  void read_attributes(Take take) {
    while (tokens_.accept("[")) {
      while (!tokens_.accept("]")) {
        const std::string key = tokens_.expect_identifier();
        tokens_.expect("=");
        take(key, read_value(key));
        if (!tokens_.accept(",")) tokens_.accept(";");
      }
    }
  }

  std::string read_value(std::string_view key) {
    const Line line = tokens_.line();
    std::string value = tokens_.expect_identifier();
    if (key == version_key) check_version(input_, line, value);
    return value;
  }

  DotEdgeAttributes read_edge_attributes() {
    DotEdgeAttributes attributes = current().edge_defaults;
    read_attributes([&](std::string_view key, std::string_view value) {
      if (key == "slot") attributes.slot = value;
      if (AttributePicker* picker = sink_.attribute_picker())
        picker->offer(attributes.facts, key, value);
    });
    return attributes;
  }

  VertexFacts read_vertex_attributes() {
    VertexFacts facts;
    PositionParts parts;
    read_attributes([&](std::string_view key, std::string_view value) {
      // Graphviz draws \N as the node's name.
      if (value != "\\N") facts.offer(sink_.wanted_facts(), key, value);
      parts.offer(key, value);
      if (const std::size_t comma = value.find(','); key == "pos" && comma != value.npos) {
        const std::string_view rest = value.substr(comma + 1);
        parts.offer("x", value.substr(0, comma));
        parts.offer("y", rest.substr(0, rest.find_first_of(",!")));
      }
    });
    facts.position = parts.position();
    return facts;
  }

  void check_held(std::size_t count) const {
    if (count <= limits::held_values) return;
    input_.fail(fmt::format("more than the limit of {} subgraphs, or vertices in one statement",
                            limits::held_values));
  }

  Subgraph& current() { return subgraphs_[open_.back()]; }

  TextInput& input_;
  Sink& sink_;
  DotLexer tokens_;
  /// The first is the graph itself, whose members are not kept.
  std::vector<Subgraph> subgraphs_ = std::vector<Subgraph>(1);
  std::vector<std::size_t> open_ = {0};
  std::uint64_t edges_ = 0;
  std::uint64_t memberships_ = 0;
};

}  // namespace

void read_dot(TextInput& input, Sink& sink) { DotReader(input, sink).read(); }

}  // namespace chromesh::topology
