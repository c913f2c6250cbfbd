#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "chromesh/node/coloring/paper/conflict_graph.hpp"
#include "chromesh/node/coloring/paper/rounding.hpp"

namespace chromesh::coloring::paper {

/// Selects chains that share no vertex: names the ports of the conflict graph, colors it by
/// Linial's reduction, rounds, and commits the chains that remain. A chain's root acts for it.
class IndependentSet {
 public:
  /// A chain whose root is this vertex.
  struct Node {
    std::uint64_t degree = 0;
    std::uint64_t color = 0;
    PointRange range = {};
    std::optional<Rounding> rounding = {};
  };

  explicit IndependentSet(const SlotContext& context) : graph_(context) {}

  const std::map<ChainId, Node>& nodes() const { return nodes_; }

  void open(const SlotContext& context);

  template <class Record>
  void receive(const SlotContext& context, Port from, const Record& record) {
    graph_.receive(context, from, record);
    deliver(context);
  }

 private:
  void name_ports(const SlotContext& context);
  void plan_search(const SlotContext& context, std::uint64_t wave) const;
  void conclude_search(const SlotContext& context, std::uint64_t wave);
  void search(const SlotContext& context);
  void count_collisions(const SlotContext& context);
  void round(const SlotContext& context);
  void deliver(const SlotContext& context);

  ConflictGraph graph_;
  std::map<ChainId, Node> nodes_;
};

}  // namespace chromesh::coloring::paper
