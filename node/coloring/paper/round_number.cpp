// The schedule in rounds. Only here does ℓ have its full size, and no vertex waits on this.
#include <boost/multiprecision/cpp_int.hpp>

#include "chromesh/node/coloring/paper/schedule.hpp"

namespace chromesh::coloring::paper {
namespace {

using Big = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                          boost::multiprecision::et_off>;

/// Counts the rounds of the epochs, in which ℓ doubles until it is the paper's.
class RoundCounter {
 public:
  RoundCounter(const Schedule& schedule, std::optional<std::uint64_t> first_step_length)
      : schedule_(schedule),
        full_length_(1584 * pow(Big(schedule.bounds().max_degree + 1), 22)),
        first_length_(first_step_length ? Big(*first_step_length) : full_length_) {}

  /// The first epoch in which ℓ is the paper's.
  std::uint32_t first_full_epoch() const {
    std::uint32_t epoch = 1;
    while (step_length(epoch) < full_length_) ++epoch;
    return epoch;
  }

  Big before_epoch(const Big& epoch) const {
    const std::uint32_t full = first_full_epoch();
    Big rounds = 0;
    for (std::uint32_t earlier = 0; earlier < full && earlier < epoch; ++earlier) {
      rounds += within(earlier, std::nullopt);
    }
    return epoch > full ? rounds + (epoch - full) * within(full, std::nullopt) : rounds;
  }

  /// The rounds of an epoch before the position, or all of them.
  Big within(std::uint32_t epoch, const std::optional<Position>& position) const {
    const Layout& layout = schedule_.layout(epoch);
    const Big length = step_length(epoch);
    Big rounds = 0;
    for (const Timetable::Entry& entry : layout.timetable.entries()) {
      const bool is_last = position && position->block == entry.block;
      Big pattern = 0;
      for (const Run& run : entry.pattern) {
        const Big slot = slot_rounds(run, length, layout);
        if (is_last && run.part == position->part) rounds += pattern + position->index * slot;
        pattern += run.slots * slot;
      }
      if (is_last) return rounds + position->repeat * pattern;
      rounds += entry.repeats * pattern;
    }
    return rounds;
  }

 private:
  Big step_length(std::uint32_t epoch) const {
    if (epoch > msb(full_length_) + 1) return full_length_;
    return std::min(first_length_ << (std::max(epoch, 1U) - 1), full_length_);
  }

  Big slot_rounds(const Run& run, const Big& length, const Layout& layout) const {
    const std::uint32_t room = Links::room(schedule_.cap_bits());
    const Big per_hop = (Big(run.congestion) * run.record_bits + room - 1) / room;
    Big rounds = (run.hops + run.paths * length) * per_hop + 1;
    if (run.part == Part::unused)
      rounds *= schedule_.bounds().phases * (length - layout.step_length);
    return rounds;
  }

  const Schedule& schedule_;
  Big full_length_;
  Big first_length_;
};

}  // namespace

std::string Schedule::round_number(Round round) const {
  // Slot 0 counts its ticks from 1, like the rounds; all others from 0.
  if (round.slot == 0) return std::to_string(round.tick);
  const RoundCounter counter(*this, first_step_length_);
  const std::uint32_t epoch = epoch_of(round.slot);
  return (counter.before_epoch(epoch) + counter.within(epoch, locate(round.slot)) + round.tick + 1)
      .str();
}

// Each epoch with the full ℓ colors 1/(4D) of the uncolored edges, so 4D of them halve the rest.
std::string Schedule::last_round() const {
  const RoundCounter counter(*this, first_step_length_);
  const std::uint64_t edges = bounds_.vertices * bounds_.max_degree / 2;
  const Big epochs =
      4 * Big(std::max<std::uint64_t>(layouts_.back().conflict_degree, 1)) * bits_for(edges);
  return counter.before_epoch(counter.first_full_epoch() + epochs).str();
}

}  // namespace chromesh::coloring::paper
