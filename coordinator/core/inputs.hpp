#pragma once

#include <optional>
#include <string>
#include <vector>

#include "chromesh/coordinator/core/network.hpp"

namespace chromesh::coordinator {

/// The whole numbers that programs are given for their vertices and their ports.
class Inputs {
 public:
  /// An empty name stands for no such input. Throws InputError, naming the vertex or the edge.
  Inputs(const Network& network, const std::string& vertex_attribute,
         const std::string& edge_attribute);

  std::optional<std::int64_t> of_vertex(VertexId vertex) const;
  std::optional<std::int64_t> of_edge(std::size_t edge) const;
  /// Empty if edges have none.
  std::vector<std::int64_t> by_port(VertexId vertex) const;

 private:
  const Network& network_;
  std::vector<std::int64_t> vertices_;  // by position
  std::vector<std::int64_t> edges_;
};

}  // namespace chromesh::coordinator
