#pragma once

#include <array>
#include <vector>

#include "chromesh/coordinator/core/observer.hpp"

namespace chromesh::testing {

/// Keeps a run's events in the order in which they came (vertex, kind and values), and its
/// messages.
struct EventLog : coordinator::Observer {
  bool wants_events() const override { return true; }
  void message(const MessageKey& key, const Bits& bits) override {
    messages.push_back({key, bits});
  }
  void event(Round /*round*/, VertexId vertex, const Event& event) override {
    const auto [a, b, c, d, e] = event.values;
    events.push_back({raw(vertex), event.kind, a, b, c, d, e});
  }

  std::vector<std::array<std::uint32_t, 7>> events;
  std::vector<LoggedMessage> messages;
};

}  // namespace chromesh::testing
