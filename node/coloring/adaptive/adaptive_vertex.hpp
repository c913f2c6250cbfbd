#pragma once

#include "chromesh/node/coloring/adaptive/schedule.hpp"
#include "chromesh/node/coloring/adaptive/selection.hpp"
#include "chromesh/node/coloring/greedy.hpp"

namespace chromesh::coloring::adaptive {

/// Runs the stages at one vertex by the timetable, and sleeps through those it has no part in.
class AdaptiveVertex final : public VertexProgram {
 public:
  AdaptiveVertex(const VertexStart& start, std::uint32_t cap_bits, std::uint32_t palette,
                 const Schedule& schedule)
      : vertex_(start, cap_bits, palette, Schedule::offer_limit),
        schedule_(schedule),
        epoch_(schedule.greedy_epoch()) {}

  void step(Step& step) override;
  std::vector<Color> output() const override { return vertex_.colors.by_port(); }

 private:
  Context context(Step& step) { return {vertex_, epoch_.rules, step}; }

  void advance_to(std::uint64_t round, Step& step);
  void receive(const Context& context, const Stage& stage);

  /// Whether this vertex has something to do at the start of the stage, unprompted.
  bool opens(const Stage& stage) const;
  void open(const Context& context, const Stage& stage);
  void open_search(const Context& context, std::uint32_t phase);
  bool wants_tips(const Candidate& candidate) const;
  void ask_to_wake(Step& step, Stage stage) const;

  Vertex vertex_;
  const Schedule& schedule_;
  Epoch epoch_;
  GreedyStart greedy_;
  Selection selection_;
  bool is_root_ = false;  // of some uncolored edge
  bool offers_due_ = false;
  bool needs_more_steps_ = false;
};

}  // namespace chromesh::coloring::adaptive
