#pragma once

#include <cstdint>
#include <vector>

#include "chromesh/node/coloring/paper/slot_context.hpp"

namespace chromesh::coloring::paper {

/// Computes ψ, a proper coloring of G² with Δ²+1 shades, in epoch 0.
///
/// It starts from the IDs. Linial's reductions leave O(Δ⁴) shades; in them each neighbor counts
/// collisions on behalf of its own neighbors. The shades above Δ² then go one at a time.
class DistanceTwoColoring {
 public:
  explicit DistanceTwoColoring(const Vertex& vertex)
      : shade_(raw(vertex.id)), neighbor_shades_(vertex.colors.degree()) {}

  std::uint64_t shade() const { return shade_; }

  void open(const SlotContext& context);
  void receive(const SlotContext& context, Port from, const Hello& hello);
  void receive(const SlotContext& context, Port from, const Shade& record);
  void receive(const SlotContext& context, Port from, const ShadeQuery& query) const;
  void receive(const SlotContext& context, Port from, const ShadeCount& count);
  void receive(const SlotContext& context, Port from, const ShadeCensus& census) const;
  void receive(const SlotContext& context, Port from, const ShadeList& list);

 private:
  /// The shades that are within two hops of the neighbor at `port` by way of this vertex.
  std::vector<std::uint64_t> shades_beyond(Port port) const;
  void plan_reduction(const SlotContext& context, std::size_t reductions_done) const;
  void query(const SlotContext& context);

  std::uint64_t shade_;
  std::vector<std::uint64_t> neighbor_shades_;
  PointRange range_;
  std::vector<std::uint64_t> answers_;  // summed collisions, or the shades that are taken
  std::size_t awaited_ = 0;
};

}  // namespace chromesh::coloring::paper
