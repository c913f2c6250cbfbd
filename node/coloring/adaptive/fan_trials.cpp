#include "chromesh/node/coloring/adaptive/fan_trials.hpp"

#include <algorithm>

#include "chromesh/node/coloring/hash.hpp"

namespace chromesh::coloring::adaptive {
namespace {

/// Fewer fans at a time are less in each other's way.
constexpr std::uint64_t trials_per_pass = 4;
/// Bounds the work of a hub, whose leaves may all ask at once.
constexpr std::size_t most_pledges = 16;

}  // namespace

// An edge is engaged in one fan at a time, so no record of a trial ever waits in a queue.
TrialClock::TrialClock(const Widths& widths, const Parameters& parameters,
                       std::uint64_t first_round)
    : start(first_round),
      most_leaves(std::min(parameters.max_degree, 2 + bits_for(parameters.max_degree))),
      passes(std::min(1 + parameters.max_degree / 2, 64U)) {
  const auto rounds = [&](std::size_t bits) {
    return Links::rounds_for(bits, parameters.cap_bits);
  };
  const std::uint64_t leaf_rounds = rounds(record_bits<Probe>(widths, FanTrials::probed_colors)) +
                                    rounds(record_bits<Pledge>(widths));
  settle_rounds = rounds(record_bits<Settle>(widths));
  trial_rounds = most_leaves * leaf_rounds + settle_rounds;
  end = start + passes * trials_per_pass * trial_rounds;
}

std::uint64_t TrialClock::next_lead(VertexId vertex, std::uint64_t round) const {
  const std::uint64_t pass_rounds = trials_per_pass * trial_rounds;
  for (std::uint64_t pass = round > start ? (round - start) / pass_rounds : 0; pass < passes;
       ++pass) {
    const std::uint64_t lead =
        start + pass * pass_rounds + hash(raw(vertex), pass) % trials_per_pass * trial_rounds;
    if (lead >= round) return lead;
  }
  return end;
}

void FanTrials::receive(const Context& context, const TrialClock& clock) {
  const std::uint64_t now = context.step.round().tick;
  if (!context.step.inbox().empty()) {
    join_trial(clock, now - 1);
    context.vertex.links.receive<Probe, Pledge, Settle>(
        context.step, context.rules.widths,
        [&](Port from, const auto& record) { this->receive(context, clock, from, record); });
  }
  if (!part_) return;
  if (part_->settles_in == now) shift(context);
  if (part_->settles_in > now) context.step.wake_at({0, part_->settles_in});
  if (part_->pledged.empty() && part_->fan.empty()) part_.reset();
}

void FanTrials::lead(const Context& context, const TrialClock& clock) {
  const Vertex& vertex = context.vertex;
  const std::uint64_t now = context.step.round().tick;
  join_trial(clock, now);
  std::uint64_t skipped = hash(raw(vertex.id), now) % vertex.colors.uncolored();
  std::uint32_t port = 0;
  while (vertex.colors.at(Port{port}) != no_color || skipped-- > 0) ++port;
  extend(context, Port{port});
}

void FanTrials::join_trial(const TrialClock& clock, std::uint64_t round) {
  const std::uint64_t trial = (round - clock.start) / clock.trial_rounds;
  if (!part_) part_ = std::make_unique<Part>();
  if (part_->trial != trial) *part_ = {trial};
}

void FanTrials::extend(const Context& context, Port leaf) {
  part_->fan.push_back({leaf, no_color});
  context.send(leaf, Probe{spare_colors(context.vertex.colors)});
}

void FanTrials::receive(const Context& context, const TrialClock& /*clock*/, Port from,
                        const Probe& probe) {
  if (is_engaged(from) || part_->pledged.size() == most_pledges) return;
  const EdgeColors& colors = context.vertex.colors;
  const auto common =
      std::ranges::find_if(probe.colors, [&](Color color) { return can_spare(colors, color); });
  Color color = common == probe.colors.end() ? no_color : *common;
  if (color == no_color) {
    const ColorList spare = spare_colors(colors);
    if (spare.empty()) return;
    color = spare[hash(raw(context.vertex.id), context.step.round().tick) % spare.size()];
  }
  part_->pledged.push_back({from, color});
  context.send(from, Pledge{color});
}

void FanTrials::receive(const Context& context, const TrialClock& clock, Port from,
                        const Pledge& pledge) {
  auto& fan = part_->fan;
  if (fan.empty() || fan.back().port != from || fan.back().color != no_color) return;
  const EdgeColors& colors = context.vertex.colors;
  const bool common = can_spare(colors, pledge.color);
  fan.back().color = pledge.color;
  if (common) {
    for (const Recolor& edge : fan) context.send(edge.port, Settle{});
    part_->settles_in = context.step.round().tick + clock.settle_rounds;
    return;
  }
  const Port next = colors.port_of(pledge.color);
  if (next == no_port || is_engaged(next) || fan.size() == clock.most_leaves) return fan.clear();
  extend(context, next);
}

void FanTrials::receive(const Context& context, const TrialClock& /*clock*/, Port from,
                        const Settle& /*settle*/) {
  const auto pledge = std::ranges::find(part_->pledged, from, &Recolor::port);
  if (pledge == part_->pledged.end()) return;
  context.vertex.colors.apply({&*pledge, 1});
  part_->pledged.erase(pledge);
}

// The center recolors in the same round as its leaves, so the ends of an edge never disagree.
void FanTrials::shift(const Context& context) {
  Vertex& vertex = context.vertex;
  auto& fan = part_->fan;
  vertex.colors.apply(fan);
  const auto leaf = [&](std::size_t index) { return raw(vertex.neighbors[raw(fan[index].port)]); };
  if (fan.size() == 1) {
    context.emit(EventKind::greedy_edge, {leaf(0), raw(fan[0].color)});
  } else {
    for (std::uint32_t index = 0; index < fan.size(); ++index) {
      context.emit(EventKind::shifted_fan_edge, {0, raw(vertex.id), 1, index + 1, leaf(index)});
    }
    context.emit(EventKind::trial_fan, {raw(fan.back().color)});
  }
  fan.clear();
  part_->settles_in = 0;
}

bool FanTrials::is_engaged(Port port) const {
  const auto is_it = [&](const Recolor& edge) { return edge.port == port; };
  return std::ranges::any_of(part_->pledged, is_it) || std::ranges::any_of(part_->fan, is_it);
}

bool FanTrials::can_spare(const EdgeColors& colors, Color color) const {
  const auto is_it = [&](const Recolor& edge) { return edge.color == color; };
  return colors.is_available(color) && std::ranges::none_of(part_->pledged, is_it) &&
         std::ranges::none_of(part_->fan, is_it);
}

ColorList FanTrials::spare_colors(const EdgeColors& colors) const {
  ColorList spare;
  for (std::uint32_t color = 0; color < colors.palette() && spare.size() < probed_colors; ++color) {
    if (can_spare(colors, Color{color})) spare.push_back(Color{color});
  }
  return spare;
}

}  // namespace chromesh::coloring::adaptive
