// Path chain construction, in the notification and confirmation substages, and the choice of tips.
#pragma once

#include "chromesh/node/coloring/vertex.hpp"

namespace chromesh::coloring::path {

/// Decides which vertices of a hopeful path become tips, by a ticket that τ_notify carries.
class TipRule {
 public:
  virtual ~TipRule() = default;

  /// The ticket as it leaves the fan's last leaf, which got it from the center at `from`.
  virtual std::uint64_t at_first_hop(std::uint64_t ticket, Port /*from*/) const { return ticket; }

  /// Asked at each vertex that is clear of the chain so far, in the path's order.
  virtual bool claims(std::uint64_t& ticket, std::uint32_t hop) const = 0;
};

/// Sends τ_notify from the center along the candidate's path.
void start(const Context& context, const Candidate& candidate, std::uint64_t ticket);

/// Takes τ_notify in construction phase `phase`. At the path's end it turns into τ_reply.
void receive(const Context& context, Port from, const Notify& token, std::uint32_t phase,
             const TipRule& tip_rule);

/// Takes τ_reply. A tip gains a candidate of the next step, unless it has one on that edge.
void receive(const Context& context, const Reply& reply);

}  // namespace chromesh::coloring::path
