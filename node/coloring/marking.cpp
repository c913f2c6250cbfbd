#include "chromesh/node/coloring/marking.hpp"

#include <utility>

namespace chromesh::coloring::marking {

void check(const Context& context, const Candidate& candidate) {
  context.send(candidate.fan->leaves.back(), Check{{candidate.chain, context.vertex.id}});
}

void report(const Context& context, const Candidate& candidate) {
  if (candidate.step > 1) receive(context, Status{{candidate.chain, candidate.previous_center}});
}

void receive(const Context& context, const Check& token) {
  if (const Candidate* tip = context.chains().marked_tip_of(token.id)) {
    report(context, *tip);
  } else if (const PathHop* hop = find_in(context.chains().hops, token.id);
             hop != nullptr && hop->onward != no_port) {
    context.send(hop->onward, Check{token});
  }
}

Candidate* receive(const Context& context, const Status& token) {
  if (token.id.center == context.vertex.id) {
    Candidate* candidate = find_in(context.chains().candidates, token.id.chain);
    return candidate != nullptr && !std::exchange(candidate->marked, true) ? candidate : nullptr;
  }
  PathHop* hop = find_in(context.chains().hops, token.id);
  if (hop != nullptr && !std::exchange(hop->status_sent, true)) {
    context.send(hop->back, Status{token});
  }
  return nullptr;
}

}  // namespace chromesh::coloring::marking
