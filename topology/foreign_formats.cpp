#include "chromesh/topology/foreign_formats.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <string>

#include "chromesh/support/text.hpp"

namespace chromesh::topology {
namespace {

struct ForeignFormat {
  std::string_view name;
  /// Only of formats whose content may not show them.
  std::string_view extensions;
  /// How its first line may start, in lower case and without blanks. $ is the line's end.
  std::string_view starts;
};

constexpr std::string_view trivial_graph_format = "Trivial Graph Format";

constexpr std::array<ForeignFormat, 16> foreign_formats = {{
    {trivial_graph_format, "tgf", ""},
    {"Pajek", "", "*vertices *network *edges$ *arcs$"},
    {"GDF", "", "nodedef> edgedef>"},
    {"Cytoscape's SIF", "sif", ""},
    {"a Rocketfuel map", "cch", ""},
    {"LGL", "lgl", ""},
    {"LEDA", "", "leda.graph$"},
    {"UCINET's DL", "", "dl$ dln= dl,n= dlnr="},
    {"Netdraw's VNA", "", "*nodedata$ *nodeproperties$ *tiedata$"},
    {"Tulip", "", "(tlp\""},
    {"SteinLib", "", "33d32945stp sectiongraph$ sectioncomment$"},
    {"SNDlib's native format", "", "?sndlib"},
    {"BRITE", "", "topology:("},
    {"Mermaid or PlantUML", "",
     "graphtd$ graphtb$ graphlr$ graphtd; graphlr; flowcharttd flowcharttb flowchartlr @startuml "
     "```mermaid"},
    {"RDF", "nt ttl", "@prefix"},
    {"a template that has yet to be rendered", "gotmpl j2", "{{- {{range {{$ {{/* {%"},
}};

/// Vertices, a line with just a #, and then edges among those vertices.
bool lists_vertices_then_edges(std::string_view text) {
  std::set<std::string_view> ids;
  bool parted = false;
  std::size_t edges = 0;
  while (!text.empty() && edges < 100) {
    std::string_view line = take_line(text);
    const std::string_view first = take_word(line);
    const std::string_view second = take_word(line);
    if (first.empty()) continue;
    if (first.starts_with('#')) {
      if (parted || first != "#" || !second.empty()) return false;
      parted = true;
    } else if (!parted) {
      if (!ids.insert(first).second) return false;
    } else if (ids.contains(first) && ids.contains(second)) {
      ++edges;
    } else {
      return false;
    }
  }
  return edges > 0;
}

}  // namespace

std::optional<std::string_view> foreign_format(std::string_view extension, std::string_view text) {
  std::string start = lowercase(text.substr(0, std::min<std::size_t>(text.find('\n'), 100))) + '$';
  std::erase_if(start, is_blank);
  for (const ForeignFormat& format : foreign_formats) {
    if (is_one_of(extension, format.extensions)) return format.name;
    for (std::string_view starts = format.starts; !starts.empty();) {
      if (start.starts_with(take_word(starts))) return format.name;
    }
  }
  if (start.starts_with("name:") && text.find("_SECTION") != std::string_view::npos)
    return "TSPLIB";
  if (lists_vertices_then_edges(text)) return trivial_graph_format;
  return std::nullopt;
}

}  // namespace chromesh::topology
