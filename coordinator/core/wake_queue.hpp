#pragma once

#include <array>
#include <map>
#include <vector>

#include "chromesh/protocol/ids.hpp"

namespace chromesh::coordinator {

/// The round in which each vertex last asked to wake. At first, all wake in the first round.
class WakeQueue {
 public:
  explicit WakeQueue(std::uint32_t vertices);

  /// Replaces the vertex's request; `never` withdraws it.
  void set(VertexId vertex, Round round);

  [[gnu::always_inline]] void prefetch(VertexId vertex) const {
    __builtin_prefetch(&requests_[raw(vertex)]);
  }

  /// The earliest round that a vertex still asks for, or `never`.
  Round earliest();

  /// Removes the requests for `round`, which no request may precede, and lists them by ID.
  void take(Round round, std::vector<VertexId>& vertices);

 private:
  /// Saves the search of listed_ for a round that was asked for lately.
  struct Shortcut {
    Round round = never;
    std::vector<VertexId>* vertices = nullptr;
  };

  void drop_first();

  std::vector<Round> requests_;
  /// A replaced request stays listed until its round comes up, which saves finding it.
  std::map<Round, std::vector<VertexId>> listed_;
  std::array<Shortcut, 64> shortcuts_;
  std::vector<VertexId> scratch_;
};

}  // namespace chromesh::coordinator
