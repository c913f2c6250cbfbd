#pragma once

#include "chromesh/node/coloring/branching/context.hpp"

namespace chromesh::coloring::branching {

/// The greedy start of `branching`. It needs no hellos, and silence accepts a proposal: an edge has
/// the proposed color until an answer takes it away.
///
/// In a frame that a hash picks, a vertex proposes distinct colors on all its uncolored edges. A
/// rejection shows available colors, so the second proposal mostly holds.
class Proposals {
 public:
  /// Does a vertex's part in a frame up to `greedy_end`.
  void step(Context& context);

 private:
  void answer(Context& context, std::uint64_t first_frame);
  bool must_answer(Context& context, Port from, const Propose& proposal) const;

  /// The last frame in which it sent anything. The greedy start is too short for this to wrap.
  std::uint32_t spoke_in_ = 0;
};

}  // namespace chromesh::coloring::branching
