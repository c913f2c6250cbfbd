#pragma once

#include <memory>

#include "chromesh/node/coloring/paper/construction.hpp"
#include "chromesh/node/coloring/paper/distance_two.hpp"
#include "chromesh/node/coloring/paper/independent_set.hpp"

namespace chromesh::coloring::paper {

/// Runs the paper's algorithm at one vertex, and holds it to the schedule's bounds.
class PaperVertex final : public VertexProgram {
 public:
  PaperVertex(const VertexStart& start, const Schedule& schedule, bool may_lose_messages);

  void step(Step& step) override;
  std::vector<Color> output() const override { return vertex_.colors.by_port(); }

  /// For tests of the paper's claims, which look at all vertices from outside.
  const Vertex& vertex() const { return vertex_; }
  std::uint32_t epoch() const { return rules_.epoch; }
  std::uint64_t shade() const { return distance_two_.shade(); }
  const IndependentSet* independent_set() const { return independent_set_.get(); }

 private:
  /// The records that came by one link in the latest slot in which any did.
  struct Load {
    std::uint64_t slot = 0;
    std::uint64_t records = 0;
  };

  void work(const SlotContext& context);
  void sit_out(const SlotContext& context);
  void receive(const SlotContext& context, const Run& run);
  void open(const SlotContext& context);
  IndependentSet& selection(const SlotContext& context);

  Vertex vertex_;
  const Schedule& schedule_;
  EpochRules rules_;
  Agenda agenda_;
  std::vector<Load> loads_;
  DistanceTwoColoring distance_two_;
  Construction construction_;
  std::unique_ptr<IndependentSet> independent_set_;
  bool may_lose_messages_;
  bool sits_out_ = false;  // for the rest of this epoch
};

}  // namespace chromesh::coloring::paper
