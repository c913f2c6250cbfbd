#include "chromesh/coordinator/core/conditions.hpp"

#include <cmath>
#include <queue>

#include "chromesh/protocol/datagram.hpp"

namespace chromesh::coordinator {
namespace {

using wire::Micros;

std::uint32_t micros(double ms) { return static_cast<std::uint32_t>(std::llround(ms * 1e3)); }

void apply(const LinkRule& rule, wire::LinkFaults& faults) {
  if (rule.drop) faults.drop = static_cast<float>(*rule.drop);
  if (rule.duplicate) faults.duplicate = static_cast<float>(*rule.duplicate);
  if (rule.corrupt) faults.corrupt = static_cast<float>(*rule.corrupt);
  if (rule.delay_ms) faults.delay_micros = micros(*rule.delay_ms);
  if (rule.jitter_ms) faults.jitter_micros = micros(*rule.jitter_ms);
  if (rule.jitter_shape) faults.jitter_shape = *rule.jitter_shape;
  if (rule.burst) faults.burst_enter = static_cast<float>(rule.burst->first);
  if (rule.burst) faults.burst_leave = static_cast<float>(rule.burst->second);
  if (rule.rate_kbit) faults.rate_kbit = static_cast<float>(*rule.rate_kbit);
  if (rule.resend_ms) faults.resend_micros = micros(*rule.resend_ms);
}

Micros mean_transit(const wire::LinkFaults& faults, std::uint32_t cap_bits) {
  const bool uniform = faults.jitter_shape == wire::JitterShape::uniform;
  return Micros(faults.delay_micros + faults.jitter_micros / (uniform ? 2 : 1)) +
         wire::sending_time(faults, wire::datagram_bytes(cap_bits));
}

}  // namespace

Conditions::Conditions(const Job& job) : job_(job) {
  const FaultPlan& plan = job.options.faults;
  for (const LinkRule& rule : plan.links) {
    if (!rule.between) {
      apply(rule, everywhere_);
      if (rule.delay_ms) edge_delays_ms_ = nullptr;
      if (!rule.edge_delays_ms.empty()) edge_delays_ms_ = &rule.edge_delays_ms;
      continue;
    }
    const VertexId source = job.network.id_at(rule.between->source);
    const VertexId target = job.network.id_at(rule.between->target);
    exceptions_.emplace(std::pair(source, target), &rule);
    if (!rule.one_way) exceptions_.emplace(std::pair(target, source), &rule);
  }
  for (const auto& [vertex, step_ms] : plan.vertices) {
    (vertex ? slow_vertices_[job.network.id_at(*vertex)] : step_micros_) = micros(step_ms);
  }
  if (plan.control && plan.control->at) {
    from_coordinator_ = path_delays(job.network.id_at(*plan.control->at), true);
    to_coordinator_ = path_delays(job.network.id_at(*plan.control->at), false);
  }
}

wire::LinkFaults Conditions::one_way(VertexId from, Port port) const {
  wire::LinkFaults faults = everywhere_;
  if (edge_delays_ms_ != nullptr) {
    faults.delay_micros = micros((*edge_delays_ms_)[job_.network.edges(from)[raw(port)]]);
  }
  const auto [first, end] =
      exceptions_.equal_range({from, job_.network.far_ends(from)[raw(port)].vertex});
  for (auto rule = first; rule != end; ++rule) apply(*rule->second, faults);
  return faults;
}

wire::LinkFaults Conditions::on_link(VertexId from, Port port) const {
  if (job_.options.faults.links.empty()) return {};
  const FarEnd far = job_.network.far_ends(from)[raw(port)];
  wire::LinkFaults faults = one_way(from, port);
  const wire::LinkFaults back = one_way(far.vertex, far.port);
  const std::uint32_t cap_bits = job_.parameters.cap_bits;
  faults.resend_micros = back.resend_micros;
  faults.round_trip_micros = static_cast<std::uint32_t>(
      (mean_transit(faults, cap_bits) + mean_transit(back, cap_bits)).count());
  return faults;
}

std::uint32_t Conditions::step_micros(VertexId vertex) const {
  const auto slow = slow_vertices_.find(vertex);
  return slow == slow_vertices_.end() ? step_micros_ : slow->second;
}

// Dijkstra's algorithm. The plan's reader has made sure that every vertex is reached.
std::vector<Micros> Conditions::path_delays(VertexId origin, bool outward) const {
  std::vector<Micros> delays(job_.network.vertices(), wire::forever);
  using Reached = std::pair<Micros, VertexId>;
  std::priority_queue<Reached, std::vector<Reached>, std::greater<>> next;
  for (next.emplace(Micros{}, origin); !next.empty();) {
    const auto [delay, vertex] = next.top();
    next.pop();
    if (delays[raw(vertex)] != wire::forever) continue;
    delays[raw(vertex)] = delay;
    std::uint32_t port = 0;
    for (const FarEnd& far : job_.network.far_ends(vertex)) {
      const wire::LinkFaults hop =
          outward ? one_way(vertex, Port{port++}) : one_way(far.vertex, far.port);
      next.emplace(delay + Micros(hop.delay_micros), far.vertex);
    }
  }
  return delays;
}

Conditions::ControlDelay Conditions::control_delay(std::span<const VertexId> hosted) const {
  const std::optional<ControlPath>& control = job_.options.faults.control;
  if (!control) return {};
  ControlDelay farthest;
  for (const VertexId vertex : control->at ? hosted : std::span<const VertexId>{}) {
    farthest.orders = std::max(farthest.orders, from_coordinator_[raw(vertex)]);
    farthest.replies = std::max(farthest.replies, to_coordinator_[raw(vertex)]);
  }
  const Micros fixed(micros(control->delay_ms));
  return {farthest.orders + fixed, farthest.replies + fixed};
}

}  // namespace chromesh::coordinator
