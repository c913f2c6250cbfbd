#include "chromesh/coordinator/core/inputs.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

/// Tools write 3 as 3.0, and 1 as True.
std::optional<std::int64_t> whole_number_in(std::string_view text) {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc{} && end == text.data() + text.size()) return value;
  if (const std::string word = lowercase(text); word == "true" || word == "false")
    return word == "true" ? 1 : 0;
  const std::optional<double> number = parse_number(text);
  constexpr double exact_below = 0x1p53;
  if (!number || std::abs(*number) >= exact_below || std::trunc(*number) != *number) return {};
  return static_cast<std::int64_t>(*number);
}

std::vector<std::int64_t> numbers_in(const topology::Attributes& attributes,
                                     const std::string& name, std::size_t count,
                                     std::string_view option, const auto& describe) {
  std::vector<std::int64_t> numbers;
  const auto texts = attributes.find(name);
  for (std::size_t i = 0; !name.empty() && i < count; ++i) {
    const std::string_view text = texts == attributes.end() ? std::string_view() : texts->second[i];
    const std::optional<std::int64_t> number = whole_number_in(text);
    if (!number) {
      throw InputError(
          text.empty() ? fmt::format("{}: {} has no {}", option, describe(i), quote(name))
                       : fmt::format("{}: {} has the {} {}, which is no whole number of 64 bits",
                                     option, describe(i), quote(name), quote(text)));
    }
    numbers.push_back(*number);
  }
  return numbers;
}

}  // namespace

Inputs::Inputs(const Network& network, const std::string& vertex_attribute,
               const std::string& edge_attribute)
    : network_(network) {
  const topology::Graph& graph = network.graph();
  vertices_ =
      numbers_in(graph.vertex_attributes, vertex_attribute, graph.vertices(), "--vertex-input",
                 [&](std::size_t vertex) { return "vertex " + quote(graph.names[vertex]); });
  edges_ =
      numbers_in(graph.edge_attributes, edge_attribute, graph.edges.size(), "--edge-input",
                 [&](std::size_t edge) {
                   return fmt::format("edge {} - {}", quote(graph.names[graph.edges[edge].source]),
                                      quote(graph.names[graph.edges[edge].target]));
                 });
}

std::optional<std::int64_t> Inputs::of_vertex(VertexId vertex) const {
  return vertices_.empty() ? std::nullopt : std::optional(vertices_[network_.position(vertex)]);
}

std::optional<std::int64_t> Inputs::of_edge(std::size_t edge) const {
  return edges_.empty() ? std::nullopt : std::optional(edges_[edge]);
}

std::vector<std::int64_t> Inputs::by_port(VertexId vertex) const {
  std::vector<std::int64_t> own;
  if (edges_.empty()) return own;
  for (const std::uint32_t edge : network_.edges(vertex)) own.push_back(edges_[edge]);
  return own;
}

}  // namespace chromesh::coordinator
