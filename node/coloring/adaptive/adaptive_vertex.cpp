#include "chromesh/node/coloring/adaptive/adaptive_vertex.hpp"

namespace chromesh::coloring::adaptive {

void AdaptiveVertex::step(Step& step) {
  const std::uint64_t now = step.round().tick;
  const std::uint64_t first_epoch = schedule_.greedy_epoch().end;
  if (now <= first_epoch) step_in_epoch_zero(step);
  if (now >= first_epoch) {
    if (!epochs_) epochs_ = std::make_unique<Epochs>(vertex_, schedule_);
    epochs_->step(step);
  }
  vertex_.links.flush(step);
}

// What arrives in the first round of a part was sent in the part before.
void AdaptiveVertex::step_in_epoch_zero(Step& step) {
  const std::uint64_t now = step.round().tick;
  const TrialClock& clock = schedule_.trial_clock();
  const Context context{vertex_, schedule_.greedy_epoch().rules, step};
  if (now <= clock.start) {
    greedy_.step(context, schedule_.greedy_clock().last_proposal);
  } else {
    trials_.receive(context, clock);
  }
  if (vertex_.colors.uncolored() == 0 || now == clock.end) return;

  std::uint64_t lead = clock.next_lead(vertex_.id, now);
  if (lead == now) {
    trials_.lead(context, clock);
    lead = clock.next_lead(vertex_.id, now + 1);
  }
  step.wake_at({0, lead});
}

}  // namespace chromesh::coloring::adaptive
