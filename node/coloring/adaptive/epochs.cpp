#include "chromesh/node/coloring/adaptive/epochs.hpp"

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

  /// A tip is at least three hops from its center, so it has its offers before that has the reply.
  void asking_as_tip(const auto& receive) {
    const auto& candidates = context.chains().candidates;
    const bool was_center = !candidates.empty();
    receive();
    if (!was_center && !candidates.empty()) context.send_to_all(Ask{});
  }

  void operator()(Port from, const Ask& /*ask*/) {
    context.send(from, Offer{context.vertex.colors.available(Schedule::offer_limit)});
  }
  void operator()(Port from, const Offer& offer) { context.vertex.offers.set(from, offer.colors); }
  void operator()(Port /*from*/, const Search& token) { search::receive(context, token); }
  void operator()(Port /*from*/, const Return& token) { search::receive(context, token); }
  void operator()(Port from, const Notice& notice) { vicinity::receive(context, from, notice); }
  void operator()(Port from, const Notify& token) {
    asking_as_tip([&] { path::receive(context, from, token, phase, FirstTips{}); });
  }
  void operator()(Port /*from*/, const Reply& reply) {
    asking_as_tip([&] { path::receive(context, reply); });
  }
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

Epochs::Epochs(Vertex& vertex, const Schedule& schedule)
    : vertex_(vertex),
      schedule_(schedule),
      epoch_(schedule.epoch_at(schedule.greedy_epoch().end, schedule.greedy_epoch())),
      is_root_(vertex.is_root()) {}

void Epochs::step(Step& step) {
  const std::uint64_t now = step.round().tick;
  if (now > epoch_.start) {
    // A record belongs to the stage in which it was sent, even if it arrives in the next.
    advance_to(now - 1, step);
    receive(context(step), epoch_.stage_at(now - 1));
  }

  advance_to(now, step);
  const Stage stage = epoch_.stage_at(now);
  if (stage.start == now) {
    if (stage.kind == StageKind::offers && !vertex_.links.idle()) {
      throw std::logic_error("a shift or a fan trial ran out of time");
    }
    vertex_.links.clear();
    if (opens(stage)) open(context(step), stage);
  }
  ask_to_wake(step, stage);
}

void Epochs::advance_to(std::uint64_t round, Step& step) {
  if (round < epoch_.end) return;
  if (vertex_.chains) {
    const Candidate* own = find_in(vertex_.chains->candidates, ChainId{raw(vertex_.id)});
    needs_more_steps_ = needs_more_steps_ || (own != nullptr && own->outcome == Outcome::hopeful);
    const bool recolors = vertex_.chains->committed.has_value();
    shift::finish(context(step));
    if (recolors) is_root_ = vertex_.is_root();
  }
  vertex_.offers.forget();
  selection_ = {};
  epoch_ = schedule_.epoch_at(round, epoch_);
}

void Epochs::receive(const Context& context, const Stage& stage) {
  vertex_.links.receive<Ask, Offer, Search, Return, Notice, Notify, Reply, Status, Join, Relay,
                        Vote, Commit>(context.step, context.rules.widths,
                                      Receiver{context, stage.phase, selection_});
}

bool Epochs::opens(const Stage& stage) const {
  if (stage.kind == StageKind::offers) return is_root_;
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

void Epochs::open(const Context& context, const Stage& stage) {
  switch (stage.kind) {
    case StageKind::offers:
      return context.send_to_all(Ask{});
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
bool Epochs::wants_tips(const Candidate& candidate) const {
  return candidate.step < epoch_.phases && candidate.fan &&
         candidate.fan->property != FanProperty::common &&
         (candidate.step > 1 || needs_more_steps_);
}

void Epochs::open_search(const Context& context, std::uint32_t phase) {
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

void Epochs::ask_to_wake(Step& step, Stage stage) const {
  if (!is_root_ && !vertex_.chains) return;
  for (stage = epoch_.after(stage); stage.start < epoch_.end; stage = epoch_.after(stage)) {
    if (opens(stage)) return step.wake_at({0, stage.start});
  }
  if (is_root_ || vertex_.chains->committed) step.wake_at({0, epoch_.end});
}

}  // namespace chromesh::coloring::adaptive
