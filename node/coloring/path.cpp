#include "chromesh/node/coloring/path.hpp"

#include "chromesh/node/coloring/vicinity.hpp"

namespace chromesh::coloring::path {
namespace {

// Closer vertices are in N²[x] whatever the notices say.
constexpr std::uint32_t nearest_tip_hop = 3;

EventKind event_of(Outcome outcome) {
  if (outcome == Outcome::successful) return EventKind::successful_candidate;
  return outcome == Outcome::hopeful ? EventKind::hopeful_candidate
                                     : EventKind::abandoned_candidate;
}

void conclude(const Context& context, const Reply& reply) {
  Candidate* candidate = find_in(context.chains().candidates, reply.id.chain);
  if (candidate == nullptr) return;
  candidate->outcome = reply.outcome;
  candidate->marked = reply.outcome == Outcome::successful;
  context.emit(event_of(reply.outcome));
}

// The first tuple on an edge stays: this is the paper's deduplication.
bool become_tip(const Context& context, const CandidateId& id, const PathHop& hop) {
  const Candidate next{.chain = id.chain,
                       .step = hop.step + 1,
                       .first_leaf = hop.back,
                       .inheritance = Inheritance{hop.walk.other, hop.walk.next},
                       .previous_center = id.center};
  if (!context.chains().candidates.try_emplace(id.chain, next).second) return false;
  context.emit(EventKind::tip);
  return true;
}

}  // namespace

void start(const Context& context, const Candidate& candidate, std::uint64_t ticket) {
  if (!candidate.fan) return;
  const Fan& fan = *candidate.fan;
  context.send(fan.leaves.back(),
               Notify{{candidate.chain, context.vertex.id}, {fan.at_center, fan.at_leaf}, ticket});
}

void receive(const Context& context, Port from, const Notify& token, std::uint32_t phase,
             const TipRule& tip_rule) {
  if (token.id.center == context.vertex.id) {
    context.send(from, Reply{token.id, Outcome::abandoned});
    return;
  }
  ChainState& chains = context.chains();
  const Walk& walk = token.walk;
  const auto [entry, is_new] = chains.hops.try_emplace(token.id, PathHop{phase, walk, from});
  if (!is_new) return;
  PathHop& hop = entry->second;

  std::uint64_t ticket = walk.hop == 1 ? tip_rule.at_first_hop(token.ticket, from) : token.ticket;
  hop.may_be_tip = walk.hop >= nearest_tip_hop &&
                   !vicinity::near_earlier_than(chains, token.id.chain, phase) &&
                   tip_rule.claims(ticket, walk.hop);

  const Port onward = walk.next == walk.other ? no_port : context.vertex.colors.port_of(walk.next);
  if (vicinity::near_earlier_than(chains, token.id.chain, phase - 1)) {
    receive(context, Reply{token.id, Outcome::abandoned});
  } else if (onward == no_port) {
    receive(context, Reply{token.id, Outcome::successful});
  } else if (walk.hop > context.rules.step_length) {
    receive(context, Reply{token.id, Outcome::hopeful});
  } else {
    hop.onward = onward;
    context.send(onward, Notify{token.id, walk.onward(), ticket});
  }
}

void receive(const Context& context, const Reply& reply) {
  if (reply.id.center == context.vertex.id) {
    conclude(context, reply);
    return;
  }
  PathHop* hop = find_in(context.chains().hops, reply.id);
  if (hop == nullptr || hop->outcome != Outcome::unknown) return;
  hop->outcome = reply.outcome;
  const bool is_tip =
      reply.outcome == Outcome::hopeful && hop->may_be_tip && become_tip(context, reply.id, *hop);
  hop->leads_to_tip = is_tip || reply.passed_tip;
  context.send(hop->back, Reply{reply.id, reply.outcome, hop->leads_to_tip});
}

}  // namespace chromesh::coloring::path
