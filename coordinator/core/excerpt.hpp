#pragma once

#include <map>
#include <vector>

#include "chromesh/coordinator/core/network.hpp"

namespace chromesh::coordinator {

/// The part of a network that a report draws, with its own numbering.
struct Excerpt {
  std::map<VertexId, std::uint32_t> vertices;
  std::map<std::uint32_t, std::uint32_t> edges;  // by position in the graph's
  std::vector<VertexId> ids;
  std::vector<topology::Edge> ends;
};

}  // namespace chromesh::coordinator
