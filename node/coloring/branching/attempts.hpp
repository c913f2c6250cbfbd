#pragma once

#include <memory>
#include <vector>

#include "chromesh/node/coloring/branching/vizing_chain.hpp"

namespace chromesh::coloring::branching {

/// A vertex's attempts on its own uncolored edges, as the root of their chains.
class Attempts {
 public:
  /// Takes up the edges that the greedy start has left.
  void take_up(const Context& context);

  /// Takes up a link that has come since then, or drops one that has gone.
  void change(const Context& context, PortChange change);

  /// Takes a claim that has reached its root, and commits the chain if it is whole.
  void receive(Context& context, Claims& claims, Port from, const Claim& claim);

  /// Takes the token of a path that has come back to its root.
  void receive(Context& context, const Follow& token);

  /// Whether a token that has just crossed an uncolored edge is to be served. Both ends make the
  /// first attempt, and from then on they alternate: the one that gives way here is next.
  bool gives_way(const Context& context, Port from, const Token& token);

  /// Starts what is due in this frame, and asks to wake for the next.
  void close_frame(Context& context, Claims& claims);

 private:
  struct OpenEdge {
    Port port{};
    std::uint32_t current = 0;  ///< the number of the attempt that it began last
    std::uint32_t next = 0;
    std::uint64_t due = 0;    ///< when that begins
    std::uint64_t since = 0;  ///< when both ends took it up
    std::unique_ptr<VizingChain> vizing = {};
  };

  OpenEdge* find(Port port);
  void begin(Context& context, const Claims& claims, OpenEdge& edge);
  static void plan(const Context& context, OpenEdge& edge, std::uint32_t number);
  void build_fans(Context& context);

  ShortVector<OpenEdge, 1> edges_;
  /// Claims of fans that were given up may come until then, and would pass for those of new ones.
  std::uint64_t no_fans_before_ = 0;
};

}  // namespace chromesh::coloring::branching
