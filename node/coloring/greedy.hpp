#pragma once

#include <cstdint>
#include <vector>

#include "chromesh/node/coloring/vertex.hpp"

namespace chromesh::coloring {

struct Propose {
  static constexpr Tag tag = Tag::propose;
  Color color{};

  void fields(auto& field, const Widths& widths) { field("color", color, widths.color); }
};

struct Accept {
  static constexpr Tag tag = Tag::accept;

  void fields(auto& /*field*/, const Widths& /*widths*/) {}
};

struct Reject {
  static constexpr Tag tag = Tag::reject;
  std::vector<Color> hints;  ///< some of the sender's available colors
  bool no_others = false;

  void fields(auto& field, const Widths& widths) {
    field.list("hints", hints, widths.color_count, widths.color);
    field("no_others", no_others, 1);
  }
};

inline Vocabulary greedy_vocabulary(const Widths& widths) {
  return vocabulary_of<Hello, Propose, Accept, Reject>(widths, tag_names);
}

/// When the greedy trials happen: after the hellos, each as long as a proposal and its answer.
struct GreedyClock {
  GreedyClock(const Widths& widths, std::uint32_t cap_bits);

  std::uint64_t first_trial;
  std::uint64_t trial_rounds;

  std::uint64_t start_of(std::uint64_t trial) const { return first_trial + trial * trial_rounds; }
};

/// Colors edges with colors that are free at both ends, in trials.
///
/// The busier end of an edge proposes, so a hub can try distinct colors on all its edges at once,
/// and a leaf never hears of more than one. An edge with no such color is left for a chain.
class GreedyStart {
 public:
  static constexpr std::uint32_t hint_count = 4;

  /// Does this vertex's part in one round, of the hellos and the first `trials` trials.
  void step(const Context& context, const GreedyClock& clock, std::uint64_t trials);

 private:
  /// An uncolored edge on which this vertex is the one to propose.
  struct Bid {
    Port port{};
    Color proposed = no_color;
    Reject refusal = {};  ///< the latest
  };

  /// What the records of one round ask for.
  struct Agenda {
    std::vector<Recolor> proposals;
    std::vector<Recolor> accepted;
  };

  void receive(const Context& context, Port from, const Hello& hello, Agenda& agenda);
  static void receive(const Context& context, Port from, const Propose& proposal, Agenda& agenda);
  void receive(const Context& context, Port from, const Accept& accept, Agenda& agenda);
  void receive(const Context& context, Port from, const Reject& reject, Agenda& agenda);
  Bid* bid_on(Port port);

  void answer(const Context& context, const std::vector<Recolor>& proposals) const;
  void drop_settled_bids(const EdgeColors& colors);
  void propose(const Context& context);

  std::vector<Bid> bids_;  // in order of port
};

}  // namespace chromesh::coloring
