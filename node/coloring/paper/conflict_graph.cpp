#include "chromesh/node/coloring/paper/conflict_graph.hpp"

#include <algorithm>
#include <utility>

#include "chromesh/node/coloring/relay.hpp"

namespace chromesh::coloring::paper {

ConflictGraph::ConflictGraph(const SlotContext& context) {
  const auto& memberships = context.chains().memberships;
  std::map<std::uint32_t, std::uint64_t> places_by_step;
  for (const auto& [chain, membership] : memberships) {
    require(relay::is_sound(context.vertex, membership), "a chosen chain is self-avoiding");
    for (const Place& place : membership.places) {
      require(++places_by_step[place.step] <= context.schedule.bounds().chains_per_vertex,
              "the i-th steps of few chains pass a vertex");
    }
    chains_.push_back(chain);
    supports_.push_back({.membership = &membership, .own = {0, memberships.size() - 1}});
  }
}

std::size_t ConflictGraph::index_of(ChainId chain) const {
  const auto found = std::ranges::lower_bound(chains_, chain);
  require(found != chains_.end() && *found == chain, "each vertex of a chain has learned of it");
  return static_cast<std::size_t>(found - chains_.begin());
}

std::size_t ConflictGraph::visit_below(ChainId chain, Port from) {
  return support_of(chain).membership->visit_below(from).value();
}

std::size_t ConflictGraph::visit_above(ChainId chain, Port from) {
  return support_of(chain).membership->visit_above(from).value();
}

void ConflictGraph::broadcast(const SlotContext& context, const Broadcast& record) {
  descend(context, 0, record);
}

void ConflictGraph::contribute(const SlotContext& context, ChainId chain, std::uint64_t value) {
  if (value > 0) ascend(context, chain, 0, {.sum = value});
}

std::uint64_t ConflictGraph::take_sum(ChainId chain) {
  return std::exchange(support_of(chain).sum, 0);
}

void ConflictGraph::count_ports(const SlotContext& context) {
  for (const ChainId chain : chains_) contribute(context, chain, chains_.size() - 1);
}

std::uint64_t ConflictGraph::name_ports(const SlotContext& context, ChainId chain) {
  descend(context, 0, Interval{chain, 0});
  return take_sum(chain);
}

void ConflictGraph::send(const SlotContext& context, ChainId chain, std::uint64_t value) {
  spread(context, 0, {chain, {value}});
}

void ConflictGraph::leave(const SlotContext& context, ChainId chain) {
  spread(context, 0, {chain, {}});
}

std::vector<ConflictGraph::Delivery> ConflictGraph::take_deliveries() {
  return std::exchange(deliveries_, {});
}

void ConflictGraph::open(const SlotContext& context) {
  for (auto& [port, record] : std::exchange(held_, {})) {
    std::visit([&, child = port](auto& held) { context.post(child, std::move(held)); }, record);
  }
  while (!rising_.empty()) {
    auto& [key, cargo] = *rising_.begin();
    const auto [slot, chain, parent] = key;
    if (slot > context.step.round().slot) break;
    if (cargo.sum > 0) context.post(parent, Aggregate{chain, cargo.sum});
    if (!cargo.letters.empty()) context.post(parent, Letters{chain, std::move(cargo.letters)});
    rising_.erase(rising_.begin());
  }
}

void ConflictGraph::receive(const SlotContext& context, Port from, const Broadcast& record) {
  const std::size_t visit = visit_below(record.chain, from);
  if (context.at.block == Block::rounding) {
    spread(context, visit, record);
  } else {
    descend(context, visit, record);
  }
}

void ConflictGraph::receive(const SlotContext& context, Port from, const Aggregate& record) {
  if (context.at.block == Block::port_naming) {
    support_of(record.chain).below[from].count = record.sum;
  }
  ascend(context, record.chain, visit_above(record.chain, from), {.sum = record.sum});
}

void ConflictGraph::receive(const SlotContext& context, Port from, const Interval& record) {
  descend(context, visit_below(record.chain, from), record);
}

void ConflictGraph::receive(const SlotContext& context, Port from, const Letters& record) {
  ascend(context, record.chain, visit_above(record.chain, from), {.letters = record.letters});
}

void ConflictGraph::descend(const SlotContext& context, std::size_t visit,
                            const Broadcast& record) {
  Support& support = support_of(record.chain);
  support.heard = record.values;
  context.plan({context.at.block, context.at.repeat, Part::up});
  const Visit& here = support.membership->visits[visit];
  for (const Port child : here.children) pass_down(context, here, child, record);
}

void ConflictGraph::descend(const SlotContext& context, std::size_t visit, const Interval& record) {
  Support& support = support_of(record.chain);
  std::uint64_t next = record.first;
  if (visit == 0) support.own.first = std::exchange(next, next + support.own.count);
  const Visit& here = support.membership->visits[visit];
  for (const Port child : here.children) {
    PortRange* range = find_in(support.below, child);
    if (range == nullptr) continue;
    range->first = std::exchange(next, next + range->count);
    pass_down(context, here, child, Interval{record.chain, range->first});
  }
}

// Only the subtrees that have ports need to hear it.
void ConflictGraph::spread(const SlotContext& context, std::size_t visit, const Broadcast& record) {
  Support& support = support_of(record.chain);
  const Visit& here = support.membership->visits[visit];
  for (const Port child : here.children) {
    if (support.below.contains(child)) pass_down(context, here, child, record);
  }
  if (visit > 0) return;
  support.has_left = record.values.empty();
  cross(context, record.chain, support.has_left ? 0 : record.values.front());
}

void ConflictGraph::pass_down(const SlotContext& context, const Visit& visit, Port child,
                              Downward record) {
  if (visit.is_center && visit.step > 0) {
    held_.emplace_back(child, std::move(record));
    context.plan({context.at.block, context.at.repeat, Part::down, visit.step});
  } else {
    std::visit([&](auto& passed) { context.post(child, std::move(passed)); }, record);
  }
}

// A chain's ports at this vertex lead to the other chains here, in order.
void ConflictGraph::cross(const SlotContext& context, ChainId chain, std::uint64_t value) {
  const std::size_t sender = index_of(chain);
  for (std::size_t receiver = 0; receiver < chains_.size(); ++receiver) {
    if (receiver == sender || supports_[receiver].has_left) continue;
    const std::uint64_t port = supports_[receiver].own.first + sender - (sender > receiver ? 1 : 0);
    ascend(context, chains_[receiver], 0, {.letters = {{port, value}}});
  }
}

void ConflictGraph::ascend(const SlotContext& context, ChainId chain, std::size_t visit,
                           const Cargo& cargo) {
  Support& support = support_of(chain);
  const Visit& here = support.membership->visits[visit];
  if (here.parent == no_port) {
    support.sum += cargo.sum;
    for (const Letter& letter : cargo.letters) deliveries_.push_back({chain, letter});
    return;
  }
  const std::uint64_t hops = std::uint64_t{context.layout.step_length} + 1;
  const std::uint64_t farther =
      (context.schedule.bounds().phases - here.step) * hops + hops - here.hop;
  const std::uint64_t slot =
      context.slot_of({context.at.block, context.at.repeat, Part::up, farther});
  const auto [entry, is_new] = rising_.try_emplace({slot, chain, here.parent});
  if (is_new) context.agenda.push(slot);
  Cargo& gathered = entry->second;
  gathered.sum += cargo.sum;
  require(context.at.block != Block::port_naming || gathered.sum <= context.layout.conflict_degree,
          "the conflict graph's degree is at most D");
  gathered.letters.insert(gathered.letters.end(), cargo.letters.begin(), cargo.letters.end());
}

}  // namespace chromesh::coloring::paper
