#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "chromesh/node/coloring/vertex.hpp"

namespace chromesh::coloring {

using Propose = AboutColor<Tag::propose>;
using Accept = Signal<Tag::accept>;

/// With hints, a proposal of the sender's follows. Without, it has none to make, at least for now.
struct Reject {
  static constexpr Tag tag = Tag::reject;
  ColorList hints = {};  ///< some of the sender's available colors
  bool no_others = false;

  void fields(auto& field, const Widths& widths) {
    field.list("hints", hints, widths.color_count, widths.color);
    field("no_others", no_others, 1);
  }
};

/// The times of a greedy start that lets the ends of an edge take `turns` turns.
struct GreedyClock {
  GreedyClock(const Widths& widths, std::uint32_t cap_bits, std::uint64_t turns);

  std::uint64_t last_proposal;
  std::uint64_t end;  ///< by this round every answer has arrived
};

/// Colors edges with colors that are free at both ends. The ends of an edge propose by turns.
///
/// The busier end begins, so a hub can try distinct colors on all its edges at once, and a leaf
/// never hears of more than a few. An edge with no such color is left for a chain. A vertex only
/// ever answers, so after the first round it does not ask to wake.
class GreedyStart {
 public:
  static constexpr std::uint32_t hint_count = 4;

  /// Does this vertex's part in one round. It makes no proposal after `last_proposal`.
  void step(const Context& context, std::uint64_t last_proposal);

 private:
  /// An edge on which it is this vertex's turn, with what the other end last said.
  struct Turn {
    Port port{};
    Color proposal = no_color;  ///< to be answered
    Reject heard = {};
  };
  struct Agenda;
  class FreeColors;

  void receive(const Context& context, Port from, const Hello& hello, Agenda& agenda);
  void receive(const Context& context, Port from, const Propose& proposal, Agenda& agenda);
  void receive(const Context& context, Port from, const Accept& accept, Agenda& agenda);
  void receive(const Context& context, Port from, const Reject& reject, Agenda& agenda);
  void keep_early_hints(const Agenda& agenda);
  void take_turn(const Context& context, const Turn& turn, FreeColors& free);

  /// By port, the color of this vertex's proposal that awaits an answer, or `no_color`.
  ShortVector<Color> proposed_;
  /// Turns in which every color that would do was proposed on another edge.
  std::vector<Turn> postponed_;
  /// Hints that a narrow link has delivered ahead of their proposal.
  std::map<Port, Reject> early_hints_;
};

}  // namespace chromesh::coloring
