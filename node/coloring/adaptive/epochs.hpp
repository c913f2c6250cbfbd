#pragma once

#include "chromesh/node/coloring/adaptive/schedule.hpp"
#include "chromesh/node/coloring/adaptive/selection.hpp"

namespace chromesh::coloring::adaptive {

/// Runs the stages at one vertex by the timetable, and sleeps through those it has no part in.
class Epochs {
 public:
  Epochs(Vertex& vertex, const Schedule& schedule);

  void step(Step& step);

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

  Vertex& vertex_;
  const Schedule& schedule_;
  Epoch epoch_;
  Selection selection_;
  bool is_root_;  // of some uncolored edge
  bool needs_more_steps_ = false;
};

}  // namespace chromesh::coloring::adaptive
