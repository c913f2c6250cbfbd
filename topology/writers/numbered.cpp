// The formats that number their vertices.
#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "chromesh/topology/limits.hpp"
#include "chromesh/topology/writers/writers.hpp"

namespace chromesh::topology {
namespace {

void write_pairs(std::ostream& out, const Graph& graph, std::string_view prefix) {
  for (const Edge& edge : graph.edges) {
    out << prefix << edge.source + 1 << ' ' << edge.target + 1 << '\n';
  }
}

void sort_by_source(std::vector<Edge>& edges) {
  std::ranges::sort(edges, {}, [](Edge edge) { return std::pair(edge.source, edge.target); });
}

/// Each edge from its higher end to its lower, row by row.
std::vector<Edge> lower_triangle(const Graph& graph) {
  std::vector<Edge> edges = graph.edges;
  for (Edge& edge : edges) {
    if (edge.source < edge.target) std::swap(edge.source, edge.target);
  }
  sort_by_source(edges);
  return edges;
}

/// A line of graph6 or sparse6: the number of vertices, then bits, six to a character.
class SixBitLine {
 public:
  SixBitLine(std::string_view prefix, std::uint64_t vertices) : text_(prefix) {
    constexpr std::uint64_t short_form_below = std::uint64_t{63} << 12;
    if (vertices >= 63) put(63, 6);
    if (vertices >= short_form_below) put(63, 6);
    put(vertices, vertices < 63 ? 6 : vertices < short_form_below ? 18 : 36);
  }

  unsigned free_bits() const { return free_bits_; }

  void put(std::uint64_t value, unsigned bits) {
    while (bits-- > 0) {
      if (free_bits_ == 0) start_character();
      text_.back() =
          static_cast<char>(text_.back() + static_cast<int>((value >> bits & 1) << --free_bits_));
    }
  }

  const std::string& text() const { return text_; }

 private:
  void start_character() {
    if (text_.size() == limits::line_bytes) {
      throw InputError(
          fmt::format("the graph needs a line longer than the limit of {} MiB; choose "
                      "another format",
                      limits::line_bytes >> 20));
    }
    text_ += '?';
    free_bits_ = 6;
  }

  std::string text_;
  unsigned free_bits_ = 0;
};

}  // namespace

void write_dimacs(std::ostream& out, const Graph& graph) {
  out << "p edge " << graph.vertices() << ' ' << graph.edges.size() << '\n';
  write_pairs(out, graph, "e ");
}

void write_pace(std::ostream& out, const Graph& graph) {
  out << "p tw " << graph.vertices() << ' ' << graph.edges.size() << '\n';
  write_pairs(out, graph, "");
}

void write_metis(std::ostream& out, const Graph& graph) {
  std::vector<Edge> arcs = graph.edges;
  for (const Edge& edge : graph.edges) arcs.push_back({edge.target, edge.source});
  sort_by_source(arcs);
  out << graph.vertices() << ' ' << graph.edges.size() << '\n';
  auto arc = arcs.begin();
  for (std::uint32_t v = 0; v < graph.vertices(); ++v) {
    for (const char* gap = ""; arc != arcs.end() && arc->source == v; ++arc, gap = " ") {
      out << gap << arc->target + 1;
    }
    out << '\n';
  }
}

void write_matrix_market(std::ostream& out, const Graph& graph) {
  out << "%%MatrixMarket matrix coordinate pattern symmetric\n"
      << graph.vertices() << ' ' << graph.vertices() << ' ' << graph.edges.size() << '\n';
  write_pairs(out, {{}, lower_triangle(graph)}, "");
}

void write_graph6(std::ostream& out, const Graph& graph) {
  const std::vector<Edge> edges = lower_triangle(graph);
  SixBitLine line("", graph.vertices());
  auto edge = edges.begin();
  for (std::uint32_t v = 1; v < graph.vertices(); ++v) {
    for (std::uint32_t u = 0; u < v; ++u) {
      const bool present = edge != edges.end() && *edge == Edge{v, u};
      line.put(present ? 1 : 0, 1);
      if (present) ++edge;
    }
  }
  out << line.text() << '\n';
}

void write_sparse6(std::ostream& out, const Graph& graph) {
  const std::uint32_t vertices = graph.vertices();
  const auto number_bits = static_cast<unsigned>(std::bit_width(std::max(vertices, 1U) - 1));
  SixBitLine line(":", vertices);
  std::uint32_t current = 0;
  for (const Edge& edge : lower_triangle(graph)) {
    line.put(edge.source > current ? 1 : 0, 1);
    if (edge.source > current + 1) {
      line.put(edge.source, number_bits);
      line.put(0, 1);
    }
    line.put(edge.target, number_bits);
    current = edge.source;
  }
  // Padding with ones alone would here read as a loop at the last vertex.
  if (std::has_single_bit(vertices) && current + 2 == vertices && line.free_bits() > number_bits) {
    line.put(0, 1);
  }
  line.put(63, line.free_bits());
  out << line.text() << '\n';
}

}  // namespace chromesh::topology
