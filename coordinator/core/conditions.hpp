#pragma once

#include <map>
#include <vector>

#include "chromesh/coordinator/core/job.hpp"
#include "chromesh/protocol/control.hpp"

namespace chromesh::coordinator {

/// What a job's fault plan makes of each link, vertex and control connection, for the whole run.
class Conditions {
 public:
  explicit Conditions(const Job& job);

  wire::LinkFaults on_link(VertexId from, Port port) const;
  std::uint32_t step_micros(VertexId vertex) const;

  struct ControlDelay {
    wire::Micros orders{};
    wire::Micros replies{};
  };
  /// For a daemon with these vertices: that of the farthest.
  ControlDelay control_delay(std::span<const VertexId> hosted) const;

 private:
  /// Without what follows from the other direction.
  wire::LinkFaults one_way(VertexId from, Port port) const;
  /// By ID, the least delay from the origin or to it.
  std::vector<wire::Micros> path_delays(VertexId origin, bool outward) const;

  const Job& job_;
  wire::LinkFaults everywhere_;
  /// Null unless each edge has its own.
  const std::vector<double>* edge_delays_ms_ = nullptr;
  std::multimap<std::pair<VertexId, VertexId>, const LinkRule*> exceptions_;
  std::uint32_t step_micros_ = 0;
  std::map<VertexId, std::uint32_t> slow_vertices_;
  std::vector<wire::Micros> from_coordinator_;
  std::vector<wire::Micros> to_coordinator_;
};

}  // namespace chromesh::coordinator
