// The formats that quote their names: JSON, YAML, GraphML, GML and DOT.
#include <fmt/format.h>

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
std::string markup_string(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    const bool special = std::string_view("&<>\"\t\n").find(c) != std::string_view::npos;
    result += special ? fmt::format("&#{};", int{c}) : std::string(1, c);
  }
  return result + '"';
}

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
    }
    out << '}';
  }
  out << "\n ],\n \"links\": [";
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    out << (e == 0 ? "" : ",")
        << "\n  {\"source\": " << json_string(graph.names[graph.edges[e].source])
        << ", \"target\": " << json_string(graph.names[graph.edges[e].target]);
    if (coloring != nullptr) out << ", \"color\": " << json_color((*coloring)[e]);
    out << '}';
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
    out << "  - " << (at ? fmt::format("{{name: {}, x: {}, y: {}}}", name, at->x, at->y) : name)
        << '\n';
  }
  out << "edges:\n";
  for (const Edge& edge : graph.edges) {
    out << "  - [" << json_string(graph.names[edge.source]) << ", "
        << json_string(graph.names[edge.target]) << "]\n";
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
  if (coloring != nullptr) declare_key("color", "edge", "int");
  out << "  <graph edgedefault=\"undirected\">\n    " << datum(version_key, format_version) << '\n';
  for (std::size_t v = 0; v < graph.names.size(); ++v) {
    const auto at = position_of(graph, v);
    out << "    <node id=" << markup_string(graph.names[v])
        << (at ? ">" + datum("x", at->x) + datum("y", at->y) + "</node>\n" : "/>\n");
  }
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    const std::uint32_t color = color_of(coloring, e);
    out << "    <edge source=" << markup_string(graph.names[graph.edges[e].source])
        << " target=" << markup_string(graph.names[graph.edges[e].target])
        << (color == uncolored ? "/>\n" : ">" + datum("color", color) + "</edge>\n");
  }
  out << "  </graph>\n</graphml>\n";
}

void write_gml(std::ostream& out, const Graph& graph) {
  out << "graph [\n";
  for (std::size_t v = 0; v < graph.names.size(); ++v) {
    out << "  node [ id " << v << " label " << markup_string(graph.names[v]);
    if (const auto at = position_of(graph, v)) {
      out << fmt::format(" graphics [ x {:f} y {:f} ]", at->x, at->y);
    }
    out << " ]\n";
  }
  for (const Edge& edge : graph.edges) {
    out << "  edge [ source " << edge.source << " target " << edge.target << " ]\n";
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
    }
    out << ";\n";
  }
  out << "}\n";
}

}  // namespace chromesh::topology
