// Fuzzes the reader that CHROMESH_FUZZ_FORMAT names, or without it the detection of formats too.
// Any input must give an InputError or a simple graph, and that graph's coloring must come back
// whole from the writers.
#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <set>
#include <sstream>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/read.hpp"
#include "chromesh/topology/write.hpp"

namespace {

using namespace chromesh;
using namespace chromesh::topology;

void require(bool condition) {
  if (!condition) std::abort();
}

void check_simple(const Graph& graph) {
  require(std::ranges::is_sorted(graph.names, natural_less));
  require(std::ranges::adjacent_find(graph.names) == graph.names.end());
  require(graph.positions.empty() || graph.positions.size() == graph.names.size());
  for (const auto& [name, values] : graph.edge_attributes)
    require(values.size() == graph.edges.size());
  std::set<std::uint64_t> seen;
  for (const Edge& edge : graph.edges) {
    require(edge.source != edge.target && std::max(edge.source, edge.target) < graph.vertices());
    require(seen.insert(undirected_key(edge)).second);
  }
}

void check_round_trip(const Graph& graph, Format format) {
  Coloring coloring(graph.edges.size());
  std::iota(coloring.begin(), coloring.end(), 0U);
  std::ostringstream out;
  write_coloring(out, graph, coloring, format);
  const std::string text = out.str();
  require(
      read_coloring({"written." + std::string(usual_extension(format)), text}, graph).coloring ==
      coloring);
}

/// A few bytes may declare millions of vertices, which is allowed, and slow.
bool declares_too_much(std::string_view text) {
  constexpr std::size_t slow_digits = 5;
  constexpr std::size_t refused_digits = 9;
  std::size_t digits = 0;
  for (const char c : std::string(text) + ' ') {
    if (c == '\0') continue;
    if (!is_digit(c) && digits >= slow_digits && digits < refused_digits) return true;
    digits = is_digit(c) ? digits + (digits > 0 || c != '0' ? 1 : 0) : 0;
  }
  const std::size_t wide = text.find(":~");
  return wide != std::string_view::npos && text.substr(wide + 2, 1) != "?";
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const chosen = std::getenv("CHROMESH_FUZZ_FORMAT");
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  if (declares_too_much(text)) return -1;
  const auto format = format_named(chosen != nullptr ? chosen : "");
  require(chosen == nullptr || format.has_value());

  Graph graph;
  try {
    ReadOptions options{format};
    if (size % 4 == 0) options.edge_attributes = {"weight"};
    graph = read_graph({"input", text}, options).graph;
    read_coloring({"input." + std::string(format ? usual_extension(*format) : ""), text}, graph);
  } catch (const InputError& error) {
    require(printable(error.what()) == error.what());
  }
  check_simple(graph);
  const auto outputs = coloring_output_formats();
  check_round_trip(graph, outputs[size % outputs.size()]);
  return 0;
}
