#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "chromesh/node/coloring/chain_state.hpp"
#include "chromesh/node/coloring/edge_colors.hpp"
#include "chromesh/node/coloring/events.hpp"
#include "chromesh/node/coloring/offers.hpp"
#include "chromesh/node/coloring/records.hpp"
#include "chromesh/node/program/links.hpp"

namespace chromesh::coloring {

/// The state of one vertex that the stages of `adaptive` and `paper` work on.
struct Vertex {
  Vertex(const VertexStart& start, std::uint32_t cap_bits, std::uint32_t palette,
         std::uint32_t offer_limit);

  VertexId id;
  EdgeColors colors;
  Links links;
  std::unique_ptr<ChainState> chains;  ///< null while no chain of this epoch has come near
  ShortVector<VertexId> neighbors;     ///< by port, as their hellos gave them
  Offers offers;

  /// The uncolored edges on which this vertex is the root, as the end with the larger ID: M_0(x).
  std::vector<Port> rooted_edges() const;
  bool is_root() const { return colors.uncolored() > 0 && !rooted_edges().empty(); }
};

/// What is the same at every vertex throughout an epoch.
struct EpochRules {
  std::uint32_t epoch = 0;
  /// ℓ: a path has at most this many colored edges. Never above n, beyond which it cuts nothing.
  std::uint32_t step_length = 0;
  Widths widths;
};

/// The widths that do not depend on the epoch.
Widths basic_widths(const Parameters& parameters, std::uint32_t palette, std::uint32_t offer_limit);

/// A vertex in one round, as a stage sees it.
struct Context {
  Vertex& vertex;
  const EpochRules& rules;
  Step& step;

  ChainState& chains() const {
    if (!vertex.chains) vertex.chains = std::make_unique<ChainState>();
    return *vertex.chains;
  }

  template <class Record>
  void send(Port port, Record&& record) const {
    vertex.links.send(port, record, rules.widths);
  }

  template <class Record>
  void send_to_all(Record record, Port except = no_port) const {
    for (std::uint32_t port = 0; port < vertex.colors.degree(); ++port) {
      if (Port{port} != except) send(Port{port}, record);
    }
  }

  void emit(EventKind kind, const std::array<std::uint32_t, 5>& values = {}) const {
    step.emit({raw(kind), values});
  }
};

}  // namespace chromesh::coloring
