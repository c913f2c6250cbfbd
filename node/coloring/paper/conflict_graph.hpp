#pragma once

#include <cstdint>
#include <map>
#include <tuple>
#include <variant>
#include <vector>

#include "chromesh/node/coloring/paper/slot_context.hpp"

namespace chromesh::coloring::paper {

/// One vertex's part in the four primitives on the conflict multigraph, whose nodes are the chosen
/// chains and which has an edge for each vertex that two of them share.
///
/// Each primitive takes a wave of slots: down the chains' support trees a step at a time, then up
/// a hop at a time. Since the way up is timed, a subtree with nothing to say stays silent.
class ConflictGraph {
 public:
  /// A letter that has reached the root of `chain`, with the port on which it came.
  struct Delivery {
    ChainId chain{};
    Letter letter;
  };

  /// Takes the chains that the relay phases left at this vertex.
  explicit ConflictGraph(const SlotContext& context);

  /// The chains that pass this vertex, in order.
  const std::vector<ChainId>& chains() const { return chains_; }

  /// Broadcast, by the root at the start of a wave. Each vertex of the chain has `heard` the
  /// values, and is woken, when the wave turns upward.
  void broadcast(const SlotContext& context, const Broadcast& record);
  const std::vector<std::uint64_t>& heard(ChainId chain) { return support_of(chain).heard; }

  /// Aggregation: any vertex may contribute when a wave turns upward, and the root takes the sum
  /// when the wave is over.
  void contribute(const SlotContext& context, ChainId chain, std::uint64_t value);
  std::uint64_t take_sum(ChainId chain);

  /// Port naming: every vertex counts in one wave, and the root numbers the ports in the next.
  /// Returns the chain's degree.
  void count_ports(const SlotContext& context);
  std::uint64_t name_ports(const SlotContext& context, ChainId chain);

  /// Message passing, by the root at the start of a wave: the same value on every port. It goes
  /// down the chain once, and up each neighbor as a letter.
  void send(const SlotContext& context, ChainId chain, std::uint64_t value);
  /// Sends a 0, after which the chain gets no more letters.
  void leave(const SlotContext& context, ChainId chain);
  std::vector<Delivery> take_deliveries();

  /// Sends what was held for the slot that starts now.
  void open(const SlotContext& context);

  void receive(const SlotContext& context, Port from, const Broadcast& record);
  void receive(const SlotContext& context, Port from, const Aggregate& record);
  void receive(const SlotContext& context, Port from, const Interval& record);
  void receive(const SlotContext& context, Port from, const Letters& record);

 private:
  struct PortRange {
    std::uint64_t first = 0;
    std::uint64_t count = 0;
  };

  /// A chain's first visit to this vertex handles its conflicts here, so that they count once.
  struct Support {
    const Membership* membership = nullptr;
    PortRange own = {};
    std::map<Port, PortRange> below = {};  // by the port of a child
    std::vector<std::uint64_t> heard = {};
    std::uint64_t sum = 0;
    bool has_left = false;
  };

  struct Cargo {
    std::uint64_t sum = 0;
    std::vector<Letter> letters = {};
  };

  using Downward = std::variant<Broadcast, Interval>;

  std::size_t index_of(ChainId chain) const;
  Support& support_of(ChainId chain) { return supports_[index_of(chain)]; }
  std::size_t visit_below(ChainId chain, Port from);
  std::size_t visit_above(ChainId chain, Port from);

  void descend(const SlotContext& context, std::size_t visit, const Broadcast& record);
  void descend(const SlotContext& context, std::size_t visit, const Interval& record);
  void spread(const SlotContext& context, std::size_t visit, const Broadcast& record);
  void pass_down(const SlotContext& context, const Visit& visit, Port child, Downward record);
  void cross(const SlotContext& context, ChainId chain, std::uint64_t value);
  void ascend(const SlotContext& context, ChainId chain, std::size_t visit, const Cargo& cargo);

  std::vector<ChainId> chains_;
  std::vector<Support> supports_;
  std::vector<std::pair<Port, Downward>> held_;  // by tips, for the next step's slot
  std::map<std::tuple<std::uint64_t, ChainId, Port>, Cargo> rising_;  // by slot, chain and parent
  std::vector<Delivery> deliveries_;
};

}  // namespace chromesh::coloring::paper
