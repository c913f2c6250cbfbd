#include "chromesh/node/coloring/paper/construction.hpp"

#include <algorithm>
#include <utility>

#include "chromesh/node/coloring/marking.hpp"
#include "chromesh/node/coloring/relay.hpp"
#include "chromesh/node/coloring/search.hpp"
#include "chromesh/node/coloring/vicinity.hpp"

namespace chromesh::coloring::paper {
namespace {

/// Subphase (c, r) of construction phase j, or of the marking phase j-1 that goes with it.
struct Subphase {
  std::uint32_t phase = 1;
  std::uint64_t shade = 0;
  std::uint64_t rank = 0;  ///< r - 1

  static Subphase at(const SlotContext& context) {
    const Bounds& bounds = context.schedule.bounds();
    const std::uint64_t repeat = context.at.repeat;
    if (context.at.block == Block::first_phase) {
      return {1, repeat / bounds.max_degree, repeat % bounds.max_degree};
    }
    const auto passed = static_cast<std::uint32_t>(repeat / bounds.tuples / bounds.shades);
    return {context.at.block == Block::marking ? bounds.phases - 1 - passed : 2 + passed,
            repeat / bounds.tuples % bounds.shades, repeat % bounds.tuples};
  }

  Position construction(const Bounds& bounds, Part part) const {
    if (phase == 1) return {Block::first_phase, shade * bounds.max_degree + rank, part};
    return {Block::later_phases, repeat(bounds, phase - 2), part};
  }

  Position marking(const Bounds& bounds) const {
    return {Block::marking, repeat(bounds, bounds.phases - 1 - phase)};
  }

  std::uint64_t repeat(const Bounds& bounds, std::uint32_t phases_passed) const {
    return (phases_passed * bounds.shades + shade) * bounds.tuples + rank;
  }
};

/// M_{phase-1}(x) in the order of λ, which is that of the edges' IDs.
std::vector<Candidate*> tuples_of(const SlotContext& context, std::uint32_t phase) {
  std::vector<Candidate*> tuples;
  for (auto& [chain, candidate] : context.chains().candidates) {
    if (candidate.step == phase) tuples.push_back(&candidate);
  }
  return tuples;
}

// A vertex on two chains handles an edge of the conflict graph, and must count it.
void plan_port_naming(const SlotContext& context) {
  if (context.chains().memberships.size() > 1) context.plan({Block::port_naming, 0, Part::up});
}

}  // namespace

std::uint64_t WindowRule::at_first_hop(std::uint64_t ticket, Port from) const {
  return delta_ * delta_ * delta_ * (raw(from) + 1) + ticket;
}

bool WindowRule::claims(std::uint64_t& ticket, std::uint32_t hop) const {
  __extension__ using Wide = unsigned __int128;
  return Wide{10} * delta_ * delta_ * delta_ * delta_ * hop / step_length_ == ticket;
}

void Construction::open(const SlotContext& context, std::uint64_t shade) {
  switch (context.at.block) {
    case Block::offers:
      return open_epoch(context, shade);
    case Block::root_notices:
      for (const Candidate* root : tuples_of(context, 1))
        vicinity::announce(context, root->chain, 0);
      return;
    case Block::marking: {
      const Subphase subphase = Subphase::at(context);
      return marking::check(context, *tuples_of(context, subphase.phase).at(subphase.rank));
    }
    case Block::relay:
      return open_relay(context);
    default:
      return open_subphase(context, shade);
  }
}

void Construction::offer_colors(const SlotContext& context) {
  const ColorList available = context.vertex.colors.available(context.vertex.offers.limit());
  if (std::exchange(offered_, available) != available) context.send_to_all(Offer{available});
}

void Construction::open_epoch(const SlotContext& context, std::uint64_t shade) {
  offer_colors(context);
  const std::vector<Port> edges = context.vertex.rooted_edges();
  if (edges.empty()) return;
  const Widths& widths = context.rules.widths;
  std::uint64_t rank = 0;
  for (const Port port : edges) {
    const ChainId chain{std::uint64_t{raw(context.vertex.id)} << (widths.chain - widths.vertex) |
                        raw(port)};
    context.chains().candidates[chain] = {.chain = chain, .first_leaf = port};
    context.plan(Subphase{1, shade, rank++}.construction(context.schedule.bounds(), Part::search));
  }
  if (context.layout.cuts_paths) context.plan({Block::root_notices, shade});
  context.plan({Block::relay});
  context.plan_next_epoch();
}

void Construction::open_subphase(const SlotContext& context, std::uint64_t shade) {
  const Bounds& bounds = context.schedule.bounds();
  const Subphase subphase = Subphase::at(context);
  if (context.at.part == Part::sets) {
    require(joined_.size() <= bounds.paths_per_vertex, "few paths of a subphase pass a vertex");
    for (const ChainId chain : std::exchange(joined_, {})) {
      vicinity::announce(context, chain, subphase.phase);
    }
    return;
  }

  const std::vector<Candidate*> tuples = tuples_of(context, subphase.phase);
  const bool opens_phase =
      subphase.shade == 0 && subphase.rank == 0 && context.at.part == Part::search;
  if (opens_phase && subphase.phase > 1) {
    for (std::uint64_t rank = 0; rank < tuples.size(); ++rank) {
      context.plan(Subphase{subphase.phase, shade, rank}.construction(bounds, Part::search));
    }
  }
  if (subphase.shade != shade) return;

  Candidate& candidate = *tuples.at(subphase.rank);
  if (context.at.part == Part::search) {
    search::start(context, candidate, 0);
    context.plan(subphase.construction(bounds, Part::path));
  } else {
    path::start(context, candidate, subphase.rank + 1);
  }
}

void Construction::after_confirmation(const SlotContext& context, const CandidateId& id) {
  const Bounds& bounds = context.schedule.bounds();
  const Subphase subphase = Subphase::at(context);
  const bool has_next_phase = subphase.phase < bounds.phases;
  const ChainState& chains = context.chains();
  if (id.center == context.vertex.id) {
    if (has_next_phase && chains.candidates.at(id.chain).outcome == Outcome::hopeful) {
      context.plan(subphase.marking(bounds));
    }
    return;
  }
  const Outcome outcome = chains.hops.at(id).outcome;
  if (outcome != Outcome::successful && outcome != Outcome::hopeful) return;
  if (!context.layout.cuts_paths) return;
  joined_.push_back(id.chain);
  context.plan(subphase.construction(bounds, Part::sets));

  const std::size_t tuples = tuples_of(context, subphase.phase + 1).size();
  require(tuples <= bounds.tuples, "Π₂, a vertex holds at most 2Δ² tuples");
  if (tuples > 0 && has_next_phase) {
    context.plan(Subphase{subphase.phase + 1}.construction(bounds, Part::search));
  }
}

void Construction::open_relay(const SlotContext& context) {
  if (context.at.repeat == 0) {
    for (const Candidate* root : tuples_of(context, 1)) {
      // An ℓ from --step-length promises nothing until it has doubled up to n.
      require(root->marked || context.layout.cuts_paths,
              "every uncolored edge has a terminating chain");
      if (!root->marked) continue;
      relaying_.push_back(root->chain);
      context.plan({Block::port_naming, 1, Part::down});
    }
  }
  for (const ChainId chain : std::exchange(relaying_, {})) {
    relay::start(context, context.chains().candidates.at(chain));
  }
  plan_port_naming(context);
}

void Construction::receive(const SlotContext& context, Port from, const Offer& offer) {
  context.vertex.offers.set(from, offer.colors);
}

void Construction::receive(const SlotContext& context, Port from, const Notice& notice) {
  vicinity::receive(context, from, notice);
}

void Construction::receive(const SlotContext& context, Port /*from*/, const Search& token) {
  search::receive(context, token);
}

void Construction::receive(const SlotContext& context, Port /*from*/, const Return& token) {
  search::receive(context, token);
}

void Construction::receive(const SlotContext& context, Port from, const Notify& token) {
  const WindowRule rule(context.schedule.bounds().max_degree, context.rules.step_length);
  path::receive(context, from, token, Subphase::at(context).phase, rule);
  after_confirmation(context, token.id);
}

void Construction::receive(const SlotContext& context, Port /*from*/, const Reply& reply) {
  path::receive(context, reply);
  after_confirmation(context, reply.id);
}

void Construction::receive(const SlotContext& context, Port /*from*/, const Check& token) {
  marking::receive(context, token);
}

void Construction::receive(const SlotContext& context, Port /*from*/, const Status& token) {
  marking::receive(context, token);
}

void Construction::receive(const SlotContext& context, Port from, const Join& join) {
  relay::receive(context, from, join);
  plan_port_naming(context);
}

void Construction::receive(const SlotContext& context, Port /*from*/, const Relay& token) {
  if (const Candidate* next = relay::receive(context, token)) {
    relaying_.push_back(next->chain);
    context.plan({Block::relay, context.at.repeat + 1});
  }
  plan_port_naming(context);
}

}  // namespace chromesh::coloring::paper
