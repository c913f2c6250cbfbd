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

/// How vertices and their ports are numbered.
struct Numbering {
  /// Without it, IDs are the positions in the graph's names; with it, a permutation of them.
  std::optional<std::uint64_t> id_seed = {};
  /// If not 0, programs are told IDs of this width in place of those, in the same order.
  std::uint32_t id_bits = 0;
  /// Without it, a vertex's ports are in order of its neighbors' IDs.
  std::optional<std::uint64_t> port_seed = {};
};

/// A graph as the model sees it: vertices by ID, each with its ports. It refers to the graph, which
/// must outlive it.
class Network {
 public:
  /// Throws InputError if the IDs do not fit in `id_bits`.
  explicit Network(const topology::Graph& graph, const Numbering& numbering = {});

  const topology::Graph& graph() const { return graph_; }
  std::uint32_t vertices() const { return graph_.vertices(); }
  std::uint32_t max_degree() const { return max_degree_; }

  VertexId id_at(std::uint32_t position) const { return ids_[position]; }
  std::uint32_t position(VertexId id) const { return positions_[raw(id)]; }
  const std::string& name(VertexId id) const { return graph_.names[position(id)]; }

  /// The ID that the vertex's program is told, and the vertex whose program was told that ID.
  VertexId told_id(VertexId id) const { return told_ids_.empty() ? id : told_ids_[raw(id)]; }
  VertexId vertex_told(VertexId told) const;

  /// The name in quotes, and a link as 'a' -> 'b', safe to print on a terminal.
  std::string label(VertexId id) const;
  std::string label(VertexId from, VertexId to) const;

  std::uint32_t degree(VertexId id) const { return first_[raw(id) + 1] - first_[raw(id)]; }

  /// Where each port leads.
  std::span<const FarEnd> far_ends(VertexId id) const {
    return {far_ends_.data() + first_[raw(id)], degree(id)};
  }

  bool has_sorted_ports() const { return sorted_ports_; }
  /// The position of the edge that joins them, if one does.
  std::optional<std::uint32_t> edge_between(VertexId from, VertexId to) const;
  /// Those of its source and of its target.
  std::array<FarEnd, 2> ends_of(std::uint32_t edge) const;

  /// Each port's position in the graph's edges.
  std::span<const std::uint32_t> edges(VertexId id) const {
    return {edges_.data() + first_[raw(id)], degree(id)};
  }

  /// The values of a vertex's own edges, as programs take them; empty if `values` is.
  std::vector<Color> by_port(VertexId id, const EdgeValues& values) const;

 private:
  void shuffle_ports(std::uint64_t seed);

  const topology::Graph& graph_;
  bool sorted_ports_ = true;
  std::vector<VertexId> told_ids_;
  std::vector<VertexId> ids_;
  std::vector<std::uint32_t> positions_;
  std::vector<std::uint32_t> first_;
  std::vector<FarEnd> far_ends_;
  std::vector<std::uint32_t> edges_;
  std::uint32_t max_degree_ = 0;
};

}  // namespace chromesh::coordinator
