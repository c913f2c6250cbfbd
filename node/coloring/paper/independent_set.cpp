#include "chromesh/node/coloring/paper/independent_set.hpp"

#include <array>

#include "chromesh/node/coloring/shift.hpp"

namespace chromesh::coloring::paper {
namespace {

std::uint64_t search_waves(const Layout& layout) {
  return layout.linial.primes.size() * layout.search_levels;
}

Polynomials family_of(const Layout& layout, std::uint64_t wave) {
  return layout.linial.family(wave / layout.search_levels);
}

void plan_exchange(const SlotContext& context, const Rounding& rounding) {
  if (const auto next = rounding.next_exchange()) {
    context.plan({Block::rounding, *next, Part::down});
  }
}

}  // namespace

void IndependentSet::open(const SlotContext& context) {
  const Position& at = context.at;
  const bool starts = at.index == 0 && at.part == Part::down;
  const bool turns = at.index == 0 && at.part == Part::up;
  if (at.block == Block::port_naming && turns) {
    graph_.count_ports(context);
  } else if (at.block == Block::port_naming && starts) {
    name_ports(context);
  } else if (at.block == Block::chain_linial && starts) {
    search(context);
  } else if (at.block == Block::chain_linial && turns) {
    count_collisions(context);
  } else if (at.block == Block::rounding && starts) {
    round(context);
  } else if (at.block == Block::shift) {
    for (const auto& [chain, node] : nodes_) {
      if (node.rounding.value().is_selected()) shift::receive(context, no_port, Commit{chain});
    }
  }
  graph_.open(context);
  deliver(context);
}

void IndependentSet::name_ports(const SlotContext& context) {
  for (const auto& [chain, membership] : context.chains().memberships) {
    if (membership.visits.front().parent != no_port) continue;
    const std::uint64_t degree = graph_.name_ports(context, chain);
    require(degree <= context.layout.conflict_degree, "the conflict graph's degree is at most D");
    nodes_.emplace(chain, Node{degree, raw(chain)});
  }
  plan_search(context, 0);
  context.plan({Block::shift});
}

void IndependentSet::plan_search(const SlotContext& context, std::uint64_t wave) const {
  context.plan(wave < search_waves(context.layout) ? Position{Block::chain_linial, wave, Part::down}
                                                   : Position{Block::rounding, 0, Part::down});
}

void IndependentSet::search(const SlotContext& context) {
  const std::uint64_t wave = context.at.repeat;
  if (wave > 0) conclude_search(context, wave - 1);
  for (auto& [chain, node] : nodes_) {
    if (wave % context.layout.search_levels == 0) {
      node.range = {0, family_of(context.layout, wave).prime};
    }
    const PointRange half = node.range.part(0, 2);
    graph_.broadcast(context, {chain, {node.color, half.first, half.size}});
  }
  plan_search(context, wave + 1);
}

void IndependentSet::count_collisions(const SlotContext& context) {
  const Polynomials family = family_of(context.layout, context.at.repeat);
  for (const ChainId chain : graph_.chains()) {
    const std::vector<std::uint64_t>& own = graph_.heard(chain);
    const PointRange half{own.at(1), own.at(2)};
    std::uint64_t collisions = 0;
    for (const ChainId other : graph_.chains()) {
      if (other != chain) collisions += half.collisions(family, own[0], graph_.heard(other).at(0));
    }
    graph_.contribute(context, chain, collisions);
  }
}

void IndependentSet::conclude_search(const SlotContext& context, std::uint64_t wave) {
  for (auto& [chain, node] : nodes_) {
    node.range = node.range.narrowed(std::array{graph_.take_sum(chain)});
    if ((wave + 1) % context.layout.search_levels == 0) {
      node.color = family_of(context.layout, wave).reduce(node.color, node.range.first);
    }
  }
}

void IndependentSet::round(const SlotContext& context) {
  const std::uint64_t exchange = context.at.repeat;
  if (const std::uint64_t waves = search_waves(context.layout); exchange == 0 && waves > 0) {
    conclude_search(context, waves - 1);
  }
  for (auto& [chain, node] : nodes_) {
    if (exchange == 0) node.rounding.emplace(context.layout.rounding, node.color, node.degree);
    Rounding& rounding = node.rounding.value();
    if (rounding.next_exchange() != exchange) continue;
    if (const auto value = rounding.speak()) {
      graph_.send(context, chain, *value);
    } else if (!rounding.is_live()) {
      graph_.leave(context, chain);
    }
    plan_exchange(context, rounding);
  }
}

void IndependentSet::deliver(const SlotContext& context) {
  for (const auto& [chain, letter] : graph_.take_deliveries()) {
    Rounding& rounding = nodes_.at(chain).rounding.value();
    const std::optional<std::uint64_t> planned = rounding.next_exchange();
    rounding.hear(context.at.repeat, letter.port, letter.value);
    if (rounding.next_exchange() != planned) plan_exchange(context, rounding);
  }
}

}  // namespace chromesh::coloring::paper
