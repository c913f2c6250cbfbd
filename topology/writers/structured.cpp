// The formats that quote their names: JSON, YAML, GraphML, GML and DOT.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/format.hpp"
#include "chromesh/topology/writers/writers.hpp"

namespace chromesh::topology {
namespace {

std::optional<Position> position_of(const Graph& graph, std::size_t vertex) {
  return graph.positions.empty() ? std::nullopt : graph.positions[vertex];
}

std::uint32_t color_of(const Coloring* coloring, std::size_t edge) {
  return coloring == nullptr ? uncolored : (*coloring)[edge];
}

std::string json_color(std::uint32_t color) {
  return color == uncolored ? "null" : std::to_string(color);
}

/// For XML and GML. Parsers turn a bare tab or newline in an attribute into a space.
std::string markup_text(std::string_view text) {
  std::string result;
  for (const char c : text) {
    const bool special = std::string_view("&<>\"\t\n").find(c) != std::string_view::npos;
    result += special ? fmt::format("&#{};", int{c}) : std::string(1, c);
  }
  return result;
}

std::string markup_string(std::string_view text) { return '"' + markup_text(text) + '"'; }

std::string dot_string(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') result += '\\';
    result += c;
  }
  return result + '"';
}

/// Graphviz reads entities in a name when it draws it, and hides a name that starts with %.
std::string dot_label(std::string_view name) {
  if (!name.starts_with('%') && name.find('&') == std::string_view::npos) return "";
  std::string label;
  for (const char c : name) label += c == '&' ? "&amp;" : std::string(1, c);
  return " label=" + dot_string(label);
}

/// Okabe and Ito's colors, which the color-blind can tell apart, without their faint yellow. Then
/// hues a golden angle apart.
std::string dot_ink(std::uint32_t color) {
  constexpr std::array<std::string_view, 7> first = {"#0072b2", "#e69f00", "#009e73", "#cc79a7",
                                                     "#56b4e9", "#d55e00", "#000000"};
  if (color < first.size()) return std::string(first[color]);
  return fmt::format("{:.3f} 0.9 {}", std::fmod(color * 0.381966, 1), color % 2 == 0 ? 0.85 : 0.55);
}

/// Joins what `spell` makes of the name and the value of each attribute that the edge has.
template <class Spell>
std::string spell_attributes(const Graph& graph, std::size_t edge, Spell spell) {
  std::string text;
  for (const auto& [name, values] : graph.edge_attributes) {
    if (!values[edge].empty()) text += spell(name, values[edge]);
  }
  return text;
}

bool is_end_key(std::string_view name) { return is_one_of(lowercase(trim(name)), "source target"); }

/// For JSON and YAML, each after a comma. Those that are named like an end go one level down.
std::string json_attributes(const Graph& graph, std::size_t edge) {
  const auto members = [&](bool like_ends) {
    return spell_attributes(graph, edge, [&](const std::string& name, const std::string& value) {
      if (is_end_key(name) != like_ends) return std::string();
      return fmt::format(", {}: {}", json_string(name), json_string(value));
    });
  };
  const std::string nested = members(true);
  return members(false) + (nested.empty() ? "" : ", \"data\": {" + nested.substr(2) + "}");
}

/// Its label and attributes, as further members of a JSON object or a YAML map.
std::string json_facts(const Graph& graph, std::size_t vertex) {
  std::string members;
  const auto add = [&](const std::string& name, const std::string& value) {
    if (!value.empty()) members += fmt::format(", {}: {}", json_string(name), json_string(value));
  };
  if (!graph.labels.empty()) add("label", graph.labels[vertex]);
  const std::size_t label_bytes = members.size();
  for (const auto& [name, values] : graph.vertex_attributes) add(name, values[vertex]);
  // An attribute may have the name of a key that is there already.
  if (members.size() > label_bytes) members.replace(label_bytes, 2, ", \"data\": {") += '}';
  return members;
}

/// Nothing if the name is no key that GML allows.
std::string gml_attribute(const std::string& name, const std::string& value) {
  const auto fits = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
  if (name.empty() || !is_letter(name[0]) || !std::ranges::all_of(name, fits) || is_end_key(name))
    return "";
  return fmt::format(" {} {}", name, markup_string(value));
}

std::string dot_attribute(const std::string& name, const std::string& value) {
  return fmt::format(" {}={}", dot_string(name), dot_string(value));
}

bool has_geographic_positions(const Graph& graph) {
  return std::ranges::any_of(graph.positions, [](const auto& at) { return at && at->geographic; });
}

}  // namespace

std::string json_string(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') result += '\\';
    result += c >= 0 && c < ' ' ? fmt::format("\\u{:04x}", int{c}) : std::string(1, c);
  }
  return result + '"';
}

void write_json(std::ostream& out, const Graph& graph, const Coloring* coloring) {
  out << "{\n \"directed\": false,\n \"multigraph\": false,\n"
      << fmt::format(" \"graph\": {{\"{}\": {}}},\n \"nodes\": [", version_key, format_version);
  for (std::size_t v = 0; v < graph.names.size(); ++v) {
    out << (v == 0 ? "" : ",") << "\n  {\"id\": " << json_string(graph.names[v]);
    if (const auto at = position_of(graph, v)) {
      out << fmt::format(R"(, "x": {}, "y": {})", at->x, at->y);
      if (at->geographic) out << fmt::format(R"(, "longitude": {}, "latitude": {})", at->x, at->y);
    }
    out << (coloring == nullptr ? json_facts(graph, v) : "") << '}';
  }
  out << "\n ],\n \"links\": [";
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    out << (e == 0 ? "" : ",")
        << "\n  {\"source\": " << json_string(graph.names[graph.edges[e].source])
        << ", \"target\": " << json_string(graph.names[graph.edges[e].target]);
    out << (coloring != nullptr ? ", \"color\": " + json_color((*coloring)[e])
                                : json_attributes(graph, e))
        << '}';
  }
  out << "\n ]\n}\n";
}

void write_json_schedule(std::ostream& out, const Graph& graph, const Coloring& coloring,
                         std::span<const std::uint32_t> by_slot) {
  out << fmt::format("{{\n \"{}\": {},\n \"slots\": [", version_key, format_version);
  for (std::size_t i = 0; i < by_slot.size(); ++i) {
    const std::uint32_t slot = coloring[by_slot[i]];
    if (i > 0 && slot == coloring[by_slot[i - 1]]) {
      out << ',';
    } else {
      out << (i == 0 ? "" : "\n  ]},") << "\n  {\"slot\": " << json_color(slot) << ", \"links\": [";
    }
    const Edge& edge = graph.edges[by_slot[i]];
    out << "\n   [" << json_string(graph.names[edge.source]) << ", "
        << json_string(graph.names[edge.target]) << ']';
  }
  out << (by_slot.empty() ? "" : "\n  ]}") << "\n ]\n}\n";
}

void write_yaml(std::ostream& out, const Graph& graph) {
  out << "version: " << format_version << "\nvertices:\n";
  for (std::size_t v = 0; v < graph.names.size(); ++v) {
    const std::string name = json_string(graph.names[v]);
    const auto at = position_of(graph, v);
    std::string facts = json_facts(graph, v);
    if (at) {
      facts.insert(0, at->geographic ? fmt::format(", longitude: {}, latitude: {}", at->x, at->y)
                                     : fmt::format(", x: {}, y: {}", at->x, at->y));
    }
    out << "  - " << (facts.empty() ? name : fmt::format("{{name: {}{}}}", name, facts)) << '\n';
  }
  out << "edges:\n";
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    const std::string source = json_string(graph.names[graph.edges[e].source]);
    const std::string target = json_string(graph.names[graph.edges[e].target]);
    if (const std::string attributes = json_attributes(graph, e); attributes.empty()) {
      out << "  - [" << source << ", " << target << "]\n";
    } else {
      out << "  - {source: " << source << ", target: " << target << attributes << "}\n";
    }
  }
  if (!graph.hosts.empty()) out << "hosts:\n";
  for (const Host& host : graph.hosts) {
    out << "  " << json_string(host.name) << ":\n";
    for (const std::uint32_t v : host.vertices)
      out << "    - " << json_string(graph.names[v]) << '\n';
  }
}

void write_graphml(std::ostream& out, const Graph& graph, const Coloring* coloring) {
  const auto declare_key = [&](std::string_view name, const char* owner, const char* type) {
    out << fmt::format("  <key id=\"{0}\" for=\"{1}\" attr.name=\"{0}\" attr.type=\"{2}\"/>\n",
                       name, owner, type);
  };
  const auto datum = [](std::string_view key, auto value) {
    return fmt::format("<data key=\"{}\">{}</data>", key, value);
  };
  out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
         "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
  declare_key(version_key, "graph", "int");
  if (!graph.positions.empty()) {
    declare_key("x", "node", "double");
    declare_key("y", "node", "double");
  }
  if (has_geographic_positions(graph)) {
    declare_key("longitude", "node", "double");
    declare_key("latitude", "node", "double");
  }
  // An attribute's name need not be one that XML allows as an id.
  const auto id_of = [&](const std::string& name) {
    return fmt::format(
        "e{}", std::distance(graph.edge_attributes.begin(), graph.edge_attributes.find(name)));
  };
  if (coloring != nullptr) {
    declare_key("color", "edge", "int");
  } else {
    for (const auto& [name, values] : graph.edge_attributes) {
      out << fmt::format("  <key id=\"{}\" for=\"edge\" attr.name={} attr.type=\"string\"/>\n",
                         id_of(name), markup_string(name));
    }
  }
  const auto attribute_datum = [&](const std::string& name, const std::string& value) {
    return datum(id_of(name), markup_text(value));
  };
  out << "  <graph edgedefault=\"undirected\">\n    " << datum(version_key, format_version) << '\n';
  for (std::size_t v = 0; v < graph.names.size(); ++v) {
    const auto at = position_of(graph, v);
    std::string data = at ? datum("x", at->x) + datum("y", at->y) : "";
    if (at && at->geographic) data += datum("longitude", at->x) + datum("latitude", at->y);
    out << "    <node id=" << markup_string(graph.names[v])
        << (data.empty() ? "/>\n" : ">" + data + "</node>\n");
  }
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    std::string data = coloring == nullptr ? spell_attributes(graph, e, attribute_datum) : "";
    if (const std::uint32_t color = color_of(coloring, e); color != uncolored)
      data = datum("color", color);
    out << "    <edge source=" << markup_string(graph.names[graph.edges[e].source])
        << " target=" << markup_string(graph.names[graph.edges[e].target])
        << (data.empty() ? "/>\n" : ">" + data + "</edge>\n");
  }
  out << "  </graph>\n</graphml>\n";
}

void write_gml(std::ostream& out, const Graph& graph) {
  out << "graph [\n";
  for (std::size_t v = 0; v < graph.names.size(); ++v) {
    out << "  node [ id " << v << " label " << markup_string(graph.names[v]);
    if (const auto at = position_of(graph, v)) {
      out << fmt::format(" graphics [ x {:f} y {:f} ]", at->x, at->y);
      if (at->geographic) out << fmt::format(" Longitude {:f} Latitude {:f}", at->x, at->y);
    }
    out << " ]\n";
  }
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    out << "  edge [ source " << graph.edges[e].source << " target " << graph.edges[e].target
        << spell_attributes(graph, e, gml_attribute) << " ]\n";
  }
  out << "]\n";
}

void write_dot(std::ostream& out, const Graph& graph, const Coloring* coloring) {
  out << "graph {\n  " << version_key << '=' << format_version << ";\n";
  if (coloring != nullptr) out << "  edge [penwidth=2];\n";
  for (std::size_t v = 0; v < graph.names.size(); ++v) {
    std::string attributes = dot_label(graph.names[v]);
    if (const auto at = position_of(graph, v)) {
      attributes += fmt::format(" pos=\"{},{}\"", at->x, at->y);
      if (at->geographic)
        attributes += fmt::format(R"( longitude="{}" latitude="{}")", at->x, at->y);
    }
    out << "  " << dot_string(graph.names[v])
        << (attributes.empty() ? "" : " [" + attributes.substr(1) + "]") << ";\n";
  }
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    out << "  " << dot_string(graph.names[graph.edges[e].source]) << " -- "
        << dot_string(graph.names[graph.edges[e].target]);
    if (const std::uint32_t color = color_of(coloring, e); color != uncolored) {
      out << fmt::format(" [slot={0} label={0} color=\"{1}\"]", color, dot_ink(color));
    } else if (coloring != nullptr) {
      out << " [color=gray style=dashed]";
    } else if (const std::string list = spell_attributes(graph, e, dot_attribute); !list.empty()) {
      out << " [" << list.substr(1) << ']';
    }
    out << ";\n";
  }
  out << "}\n";
}

}  // namespace chromesh::topology
