#include "chromesh/node/coloring/adaptive/adaptive_vertex.hpp"

#include <algorithm>
#include <stdexcept>

#include "chromesh/node/coloring/hash.hpp"
#include "chromesh/node/coloring/marking.hpp"
#include "chromesh/node/coloring/path.hpp"
#include "chromesh/node/coloring/relay.hpp"
#include "chromesh/node/coloring/search.hpp"
#include "chromesh/node/coloring/shift.hpp"
#include "chromesh/node/coloring/vicinity.hpp"

namespace chromesh::coloring::adaptive {
namespace {

/// The first few eligible vertices become tips; the ticket counts how many are still wanted.
class FirstTips final : public path::TipRule {
 public:
  bool claims(std::uint64_t& ticket, std::uint32_t /*hop*/) const override {
    if (ticket == 0) return false;
    --ticket;
    return true;
  }
};

/// Hands each record to its stage. Marks and the relay run on from one step to the next at once.
struct Receiver {
  const Context& context;
  std::uint32_t phase;
  Selection& selection;

  void operator()(Port from, const Offer& offer) { context.vertex.offers.set(from, offer.colors); }
  void operator()(Port /*from*/, const Search& token) { search::receive(context, token); }
  void operator()(Port /*from*/, const Return& token) { search::receive(context, token); }
  void operator()(Port from, const Notice& notice) { vicinity::receive(context, from, notice); }
  void operator()(Port from, const Notify& token) {
    path::receive(context, from, token, phase, FirstTips{});
  }
  void operator()(Port /*from*/, const Reply& reply) { path::receive(context, reply); }
  void operator()(Port /*from*/, const Status& token) {
    if (const Candidate* marked = marking::receive(context, token)) {
      marking::report(context, *marked);
    }
  }
  void operator()(Port from, const Join& join) { relay::receive(context, from, join); }
  void operator()(Port /*from*/, const Relay& token) {
    if (Selection::outranked(context, token.id.chain)) return;
    if (const Candidate* next = relay::receive(context, token)) relay::start(context, *next);
  }
  void operator()(Port from, const Vote& vote) { selection.receive(context, from, vote); }
  void operator()(Port from, const Commit& commit) { shift::receive(context, from, commit); }
};

/// Whether the candidate's center has to act at the start of the stage.
bool is_due(const Candidate& candidate, const Stage& stage) {
  switch (stage.kind) {
    case StageKind::search:
    case StageKind::path:
      return candidate.step == stage.phase;
    case StageKind::marking:
      return candidate.step > 1 && candidate.marked;
    case StageKind::relay:
      return candidate.step == 1 && candidate.marked;
    default:
      return false;
  }
}

/// R_k is announced as late as possible, during the search of phase k+1, and only if that phase
/// may choose tips. Only the part of a path that leads to a tip can end up in a longer chain.
bool must_announce(const PathHop& hop, std::uint32_t phase, std::uint32_t phases) {
  return hop.leads_to_tip && hop.step + 1 == phase && phase < phases;
}

}  // namespace

void AdaptiveVertex::step(Step& step) {
  const std::uint64_t now = step.round().tick;
  // A record belongs to the stage in which it was sent, even if it arrives in the next.
  advance_to(now - 1, step);
  if (epoch_.rules.epoch == 0) {
    greedy_.step(context(step), schedule_.greedy_clock(), schedule_.greedy_trials());
  } else {
    receive(context(step), epoch_.stage_at(now - 1));
  }

  advance_to(now, step);
  if (epoch_.rules.epoch == 0) {
    if (vertex_.colors.degree() > 0) step.wake_at({0, epoch_.end});
  } else {
    const Stage stage = epoch_.stage_at(now);
    if (stage.start == now) {
      if (stage.kind == StageKind::offers && !vertex_.links.idle()) {
        throw std::logic_error("a shift or a greedy trial ran out of time");
      }
      vertex_.links.clear();
      if (opens(stage)) open(context(step), stage);
    }
    ask_to_wake(step, stage);
  }
  vertex_.links.flush(step);
}

void AdaptiveVertex::advance_to(std::uint64_t round, Step& step) {
  if (round < epoch_.end) return;
  const bool recolored = epoch_.rules.epoch == 0 || (vertex_.chains && vertex_.chains->committed);
  if (const Candidate* own = vertex_.chains
                                 ? find_in(vertex_.chains->candidates, ChainId{raw(vertex_.id)})
                                 : nullptr) {
    needs_more_steps_ = needs_more_steps_ || own->outcome == Outcome::hopeful;
  }
  shift::finish(context(step));
  selection_ = {};
  while (epoch_.end <= round) epoch_ = schedule_.after(epoch_);
  offers_due_ = recolored;
  if (recolored) is_root_ = !vertex_.rooted_edges().empty();
}

void AdaptiveVertex::receive(const Context& context, const Stage& stage) {
  vertex_.links
      .receive<Offer, Search, Return, Notice, Notify, Reply, Status, Join, Relay, Vote, Commit>(
          context.step, context.rules.widths, Receiver{context, stage.phase, selection_});
}

bool AdaptiveVertex::opens(const Stage& stage) const {
  if (stage.kind == StageKind::offers) return offers_due_;
  if (stage.kind == StageKind::search && stage.phase == 1) return is_root_;
  if (!vertex_.chains) return false;
  const ChainState& chains = *vertex_.chains;
  if (stage.kind == StageKind::selection) return !chains.memberships.empty();
  if (stage.kind == StageKind::shift) return selection_.winner().has_value();
  const auto announces = [&](const auto& entry) {
    return must_announce(entry.second, stage.phase, epoch_.phases);
  };
  return std::ranges::any_of(chains.candidates,
                             [&](const auto& entry) { return is_due(entry.second, stage); }) ||
         (stage.kind == StageKind::search && std::ranges::any_of(chains.hops, announces));
}

void AdaptiveVertex::open(const Context& context, const Stage& stage) {
  switch (stage.kind) {
    case StageKind::offers:
      return context.offer_colors();
    case StageKind::search:
      return open_search(context, stage.phase);
    case StageKind::selection:
      return selection_.start(context);
    case StageKind::shift:
      return shift::receive(context, no_port, Commit{*selection_.winner()});
    default:
      break;
  }
  for (const auto& [chain, candidate] : context.chains().candidates) {
    if (!is_due(candidate, stage)) continue;
    if (stage.kind == StageKind::path) {
      path::start(context, candidate, wants_tips(candidate) ? Schedule::tips_per_path : 0);
    } else if (stage.kind == StageKind::marking) {
      marking::report(context, candidate);
    } else {
      relay::start(context, candidate);
    }
  }
}

// Notices cost Δ² messages each, so a root asks for tips only once a single step has failed it.
bool AdaptiveVertex::wants_tips(const Candidate& candidate) const {
  return candidate.step < epoch_.phases && candidate.fan &&
         candidate.fan->property != FanProperty::common &&
         (candidate.step > 1 || needs_more_steps_);
}

void AdaptiveVertex::open_search(const Context& context, std::uint32_t phase) {
  ChainState& chains = context.chains();
  const std::uint64_t salt = hash(raw(vertex_.id), epoch_.rules.epoch);
  if (phase == 1) {
    // All chains of one root conflict, so it tries one of its edges.
    const std::vector<Port> edges = vertex_.rooted_edges();
    const ChainId chain{raw(vertex_.id)};
    chains.candidates[chain] = {.chain = chain, .first_leaf = edges[hash(salt, 0) % edges.size()]};
  }
  for (auto& [chain, candidate] : chains.candidates) {
    if (candidate.step != phase) continue;
    search::start(context, candidate, salt);
    if (phase == 1 && wants_tips(candidate)) vicinity::announce(context, chain, 0);
  }
  for (const auto& [id, hop] : chains.hops) {
    if (must_announce(hop, phase, epoch_.phases)) vicinity::announce(context, id.chain, hop.step);
  }
}

void AdaptiveVertex::ask_to_wake(Step& step, Stage stage) const {
  if (!is_root_ && !vertex_.chains) return;
  for (stage = epoch_.after(stage); stage.start < epoch_.end; stage = epoch_.after(stage)) {
    if (opens(stage)) return step.wake_at({0, stage.start});
  }
  if (is_root_ || vertex_.chains->committed) step.wake_at({0, epoch_.end});
}

}  // namespace chromesh::coloring::adaptive
