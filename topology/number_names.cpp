#include "chromesh/topology/number_names.hpp"

#include <bit>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/limits.hpp"

namespace chromesh::topology {

std::optional<std::uint32_t> number_of(std::string_view name) {
  if (name.empty() || (name[0] == '0' && name.size() > 1)) return std::nullopt;
  std::uint32_t value = 0;
  for (const char c : name) {
    value = 10 * value + static_cast<std::uint32_t>(c - '0');
    if (!is_digit(c) || value >= limits::vertices) return std::nullopt;
  }
  return value;
}

void name_by_number(Graph& graph) {
  /// Which of 32 consecutive numbers occur, and how many smaller ones do.
  struct Block {
    std::uint32_t present = 0;
    std::uint32_t before = 0;
  };
  std::vector<Block> blocks;
  for (const Edge& edge : graph.edges) {
    for (const std::uint32_t number : {edge.source, edge.target}) {
      if (number / 32 >= blocks.size()) blocks.resize(number / 32 + 1);
      blocks[number / 32].present |= 1U << number % 32;
    }
  }
  const auto count = [](std::uint32_t bits) {
    return static_cast<std::uint32_t>(std::popcount(bits));
  };
  std::uint32_t vertices = 0;
  for (Block& block : blocks) {
    block.before = vertices;
    vertices += count(block.present);
  }
  graph.names.reserve(vertices);
  for (std::uint32_t number = 0; number < 32 * blocks.size(); ++number) {
    if ((blocks[number / 32].present >> number % 32 & 1) != 0)
      graph.names.push_back(std::to_string(number));
  }
  const auto position = [&](std::uint32_t number) {
    const Block& block = blocks[number / 32];
    return block.before + count(block.present & ((1U << number % 32) - 1));
  };
  for (Edge& edge : graph.edges) edge = {position(edge.source), position(edge.target)};
}

}  // namespace chromesh::topology
