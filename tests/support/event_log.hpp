#pragma once

#include <array>
#include <vector>

#include "chromesh/coordinator/core/observer.hpp"

namespace chromesh::testing {

/// Keeps a run's events in the order in which they came: vertex, kind and values.
struct EventLog : coordinator::Observer {
  void event(VertexId vertex, const Event& event) override {
    const auto [a, b, c, d, e] = event.values;
    events.push_back({raw(vertex), event.kind, a, b, c, d, e});
  }

  std::vector<std::array<std::uint32_t, 7>> events;
};

}  // namespace chromesh::testing
