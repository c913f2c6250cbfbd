// Our own topology, and containerlab's, which is told by its `topology` section.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/host_list.hpp"
#include "chromesh/topology/readers/containerlab.hpp"
#include "chromesh/topology/readers/parsers.hpp"

namespace chromesh::topology {
namespace {

/// A new section needs its name here, and a step in YamlReader::finish_own.
constexpr std::array<std::string_view, 5> section_keys = {"edges", "vertices", "hosts", "name",
                                                          "version"};
constexpr std::array<std::string_view, 5> vertex_keys = {"name", "x", "y", "longitude", "latitude"};
constexpr std::array<std::string_view, 2> edge_keys = {"source", "target"};

class YamlReader {
 public:
  YamlReader(TextInput& input, Sink& sink) : input_(input), sink_(sink) {}

  Format read() {
    DocumentBuilder document(
        input_, [this](auto around, const Value& value) { return visit(around, value); });
    parse_yaml(input_, document);
    const Value& root = document.root();
    if (root.kind != Value::Kind::map) {
      input_.fail_at(root.line, "expected a topology, such as 'edges: [[a, b], [b, c]]'");
    }
    if (root.find("topology") != nullptr && root.find("edges vertices") == nullptr) {
      lab_.finish(root);
      return Format::containerlab;
    }
    finish_own(root);
    return Format::yaml;
  }

 private:
  bool visit(std::span<const Value> around, const Value& value) {
    if (around.size() == 1 && value.is_under("version")) {
      check_version(input_, value.line, value.text);
    }
    if (around.size() > 1 && around[1].is_under("hosts") && around[1].kind == Value::Kind::map) {
      return visit_hosts(around.subspan(2), value);
    }
    if (around.back().kind != Value::Kind::list) return false;
    if (around.size() == 2 && around[1].is_under("edges")) {
      add_edge(value);
    } else if (around.size() == 2 && around[1].is_under("vertices")) {
      add_vertex(value);
    } else if (around.size() == 3 && around[1].is_under("topology") &&
               around[2].is_under("links")) {
      lab_.add_link(value);
    } else {
      return false;
    }
    return true;
  }

  /// A host comes after the items of its list. One name may stand for a list of one.
  bool visit_hosts(std::span<const Value> within, const Value& value) {
    HostList* hosts = sink_.hosts();
    if (hosts == nullptr) return true;
    if (value.kind == Value::Kind::map || (!within.empty() && within[0].kind == Value::Kind::map)) {
      input_.fail_at(value.line, "expected a host's list of vertices, such as [a, b]");
    }
    if (within.size() > 1) return false;
    if (!within.empty() || value.is_scalar()) {
      hosts->add_vertex(value.line, name_in(input_, value, "a vertex's name"));
    }
    if (within.empty()) hosts->add_host(value.line, value.key);
    return true;
  }

  enum class OtherKeys { refused, refused_if_misspelled, allowed };

  void check_keys(const Value& map, std::span<const std::string_view> known,
                  OtherKeys others = OtherKeys::refused) const {
    std::set<std::string> seen;
    for (const Value& item : map.items) {
      const std::string key = lowercase(trim(item.key));
      const bool is_known = std::ranges::find(known, key) != known.end();
      if (!seen.insert(is_known ? key : item.key).second) {
        input_.fail_at(item.line, fmt::format("the key {} is given twice", quote(item.key)));
      }
      if (is_known || others == OtherKeys::allowed) continue;
      if (others == OtherKeys::refused_if_misspelled && !nearest(key, known)) continue;
      input_.fail_at(item.line,
                     fmt::format("unknown key {}; {}", quote(item.key), hint(key, known)));
    }
  }

  static std::string hint(std::string_view key, std::span<const std::string_view> known) {
    if (is_one_of(key, "nodes node vertex")) key = "vertices";
    if (is_one_of(key, "links link")) key = "edges";
    if (const auto near = nearest(key, known)) return fmt::format("did you mean '{}'?", *near);
    std::string list = "the keys here are";
    for (const std::string_view name : known) {
      list += fmt::format("{} '{}'", name == known.front() ? "" : ",", name);
    }
    return list;
  }

  void add_edge(const Value& edge) {
    if (edge.kind == Value::Kind::map) {
      // Beside both ends, any other key is an attribute.
      const bool whole = edge.find("source") != nullptr && edge.find("target") != nullptr;
      check_keys(edge, edge_keys, whole ? OtherKeys::allowed : OtherKeys::refused_if_misspelled);
      if (!whole) input_.fail_at(edge.line, "an edge needs a source and a target");
    } else if (edge.items.size() != 2) {
      input_.fail_at(edge.line, "an edge is a pair of names, such as [a, b]");
    }
    pass_edge(sink_, edge_in(input_, edge), edge);
  }

  void add_vertex(const Value& vertex) {
    if (vertex.kind != Value::Kind::map) {
      sink_.declare(vertex.line, name_in(input_, vertex, "a vertex's name"), {});
      return;
    }
    check_keys(vertex, vertex_keys, OtherKeys::refused_if_misspelled);
    const Value* name = vertex.find("name");
    if (name == nullptr) input_.fail_at(vertex.line, "a vertex has no name");
    const VertexFacts facts = facts_in(vertex, sink_.wanted_facts());
    if (!facts.position && vertex.find("x y longitude latitude") != nullptr) {
      input_.fail_at(
          vertex.line,
          "a position needs a number for both x and y, or for both longitude and latitude");
    }
    sink_.declare(vertex.line, name_in(input_, *name, "a vertex's name"), facts);
  }

  void finish_own(const Value& root) {
    check_keys(root, section_keys);
    if (root.find("edges vertices") == nullptr) input_.fail_at(0, "the topology has no 'edges'");
    for (const Value& section : root.items) {
      if (!section.is_under("edges vertices")) continue;
      require_list(input_, &section);
      // Only a list that came by a merge key still has its items.
      for (const Value& item : section.items)
        section.is_under("edges") ? add_edge(item) : add_vertex(item);
    }
    const Value* hosts = root.find("hosts");
    if (hosts != nullptr && hosts->kind != Value::Kind::map && hosts->kind != Value::Kind::null) {
      input_.fail_at(hosts->line, "expected a mapping under 'hosts', such as {node1: [a, b]}");
    }
    if (hosts != nullptr && !hosts->items.empty())
      input_.fail_at(hosts->line, "'hosts' cannot come by a merge key");
  }

  TextInput& input_;
  Sink& sink_;
  Containerlab lab_{input_, sink_};
};

}  // namespace

Format read_yaml(TextInput& input, Sink& sink) { return YamlReader(input, sink).read(); }

}  // namespace chromesh::topology
