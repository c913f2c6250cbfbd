#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "chromesh/protocol/ids.hpp"
#include "chromesh/topology/graph.hpp"

namespace chromesh::coordinator {

/// A number for each of the graph's edges.
using EdgeValues = std::vector<std::uint32_t>;
inline constexpr std::uint32_t no_value = raw(no_color);

/// A vertex and one of its ports.
struct FarEnd {
  VertexId vertex{};
  Port port{};
};

/// A graph as the model sees it: vertices by ID, and each one's ports in order of neighbor ID.
/// It refers to the graph, which must outlive it.
class Network {
 public:
  /// IDs are the positions in the graph's names, or with a seed a permutation of them.
  Network(const topology::Graph& graph, std::optional<std::uint64_t> id_seed);

  const topology::Graph& graph() const { return graph_; }
  std::uint32_t vertices() const { return graph_.vertices(); }
  std::uint32_t max_degree() const { return max_degree_; }

  VertexId id_at(std::uint32_t position) const { return ids_[position]; }
  std::uint32_t position(VertexId id) const { return positions_[raw(id)]; }
  const std::string& name(VertexId id) const { return graph_.names[position(id)]; }

  /// The name in quotes, and a link as 'a' -> 'b', safe to print on a terminal.
  std::string label(VertexId id) const;
  std::string label(VertexId from, VertexId to) const;

  std::uint32_t degree(VertexId id) const { return first_[raw(id) + 1] - first_[raw(id)]; }

  /// Where each port leads.
  std::span<const FarEnd> far_ends(VertexId id) const {
    return {far_ends_.data() + first_[raw(id)], degree(id)};
  }

  /// Each port's position in the graph's edges.
  std::span<const std::uint32_t> edges(VertexId id) const {
    return {edges_.data() + first_[raw(id)], degree(id)};
  }

  /// The values of a vertex's own edges, as programs take them; empty if `values` is.
  std::vector<Color> by_port(VertexId id, const EdgeValues& values) const;

 private:
  const topology::Graph& graph_;
  std::vector<VertexId> ids_;
  std::vector<std::uint32_t> positions_;
  std::vector<std::uint32_t> first_;
  std::vector<FarEnd> far_ends_;
  std::vector<std::uint32_t> edges_;
  std::uint32_t max_degree_ = 0;
};

}  // namespace chromesh::coordinator
