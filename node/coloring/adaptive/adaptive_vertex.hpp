#pragma once

#include <memory>

#include "chromesh/node/coloring/adaptive/epochs.hpp"

namespace chromesh::coloring::adaptive {

/// Takes one vertex through the greedy start, the fan trials and the epochs.
class AdaptiveVertex final : public VertexProgram {
 public:
  AdaptiveVertex(const VertexStart& start, std::uint32_t cap_bits, std::uint32_t palette,
                 const Schedule& schedule)
      : schedule_(schedule), vertex_(start, cap_bits, palette, Schedule::offer_limit) {}

  void step(Step& step) override;
  std::vector<Color> output() const override { return vertex_.colors.by_port(); }

 private:
  void step_in_epoch_zero(Step& step);

  const Schedule& schedule_;
  FanTrials trials_;
  std::unique_ptr<Epochs> epochs_;  // null until it takes part in one, which many never do
  Vertex vertex_;
  GreedyStart greedy_;
};

}  // namespace chromesh::coloring::adaptive
