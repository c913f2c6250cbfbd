#pragma once

#include <cstdint>
#include <memory>

#include "chromesh/node/coloring/vertex.hpp"

namespace chromesh::coloring::adaptive {

/// Asks the next leaf of a fan for a color, if possible one of these.
struct Probe {
  static constexpr Tag tag = Tag::probe;
  ColorList colors;

  void fields(auto& field, const Widths& widths) {
    field.list("colors", colors, widths.color_count, widths.color);
  }
};

/// The leaf keeps this color free for the edge until the trial ends.
using Pledge = AboutColor<Tag::pledge>;
/// The edge takes the pledged color now.
using Settle = Signal<Tag::settle>;

/// When the fan trials happen. A pass is a few trials, of which each vertex leads at most one.
struct TrialClock {
  TrialClock(const Widths& widths, const Parameters& parameters, std::uint64_t first_round);

  std::uint64_t start;
  std::uint32_t most_leaves;
  std::uint64_t settle_rounds;
  std::uint64_t trial_rounds;
  std::uint64_t passes;
  std::uint64_t end;

  /// The first round from `round` on in which the vertex may lead a trial; `end` if there is none.
  std::uint64_t next_lead(VertexId vertex, std::uint64_t round) const;
};

/// Shifts fans with the common-color property, at a fraction of the cost of an epoch.
///
/// A center builds its fan by asking one leaf after another. Instead of a selection there are
/// pledges, each of an edge and of a color at one vertex, so fans may share vertices. A leaf that
/// cannot pledge stays silent, and a fan that cannot go on is forgotten when the trial ends.
class FanTrials {
 public:
  static constexpr std::uint32_t probed_colors = 4;

  /// Takes the round's records, and recolors if a fan is settled. Asks for the wake that this
  /// needs.
  void receive(const Context& context, const TrialClock& clock);

  /// Starts a fan on an uncolored edge, if this is the vertex's round to.
  void lead(const Context& context, const TrialClock& clock);

 private:
  /// This vertex's part in one trial.
  struct Part {
    std::uint64_t trial = 0;
    ShortVector<Recolor, 4> pledged = {};  ///< to other centers
    ShortVector<Recolor> fan = {};         ///< its own, with each leaf's pledge
    std::uint64_t settles_in = 0;  ///< the round in which its fan is shifted, once that is due
  };

  void receive(const Context& context, const TrialClock& clock, Port from, const Probe& probe);
  void receive(const Context& context, const TrialClock& clock, Port from, const Pledge& pledge);
  void receive(const Context& context, const TrialClock& clock, Port from, const Settle& settle);
  /// Forgets its part in any trial before that of the round.
  void join_trial(const TrialClock& clock, std::uint64_t round);
  void extend(const Context& context, Port leaf);
  void shift(const Context& context);

  bool is_engaged(Port port) const;
  bool can_spare(const EdgeColors& colors, Color color) const;
  ColorList spare_colors(const EdgeColors& colors) const;

  std::unique_ptr<Part> part_;
};

}  // namespace chromesh::coloring::adaptive
