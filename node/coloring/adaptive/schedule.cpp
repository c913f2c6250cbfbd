#include "chromesh/node/coloring/adaptive/schedule.hpp"

#include <algorithm>
#include <stdexcept>

#include "chromesh/node/coloring/adaptive/selection.hpp"

namespace chromesh::coloring::adaptive {
namespace {

constexpr std::uint64_t default_step_length = 6;
constexpr std::size_t early_epoch_count = 64;

}  // namespace

std::string_view name_of(StageKind kind) {
  constexpr std::array<std::string_view, 7> names{"offers", "search",    "path", "marking",
                                                  "relay",  "selection", "shift"};
  return names[raw(kind)];
}

Stage Epoch::first_stage() const {
  return {StageKind::offers, 0, start, start + stage_rounds[raw(StageKind::offers)]};
}

Stage Epoch::after(const Stage& stage) const {
  if (stage.kind == StageKind::shift) return {StageKind::offers, 0, end, end};
  auto kind = static_cast<StageKind>(raw(stage.kind) + 1);
  if (kind == StageKind::marking && stage.phase < phases) kind = StageKind::search;
  if (kind == StageKind::marking && phases == 1) kind = StageKind::relay;
  const std::uint32_t phase = stage.phase + (kind == StageKind::search ? 1 : 0);
  return {kind, phase, stage.end, stage.end + stage_rounds[raw(kind)]};
}

Stage Epoch::stage_at(std::uint64_t round) const {
  Stage stage = first_stage();
  while (stage.end <= round) stage = after(stage);
  return stage;
}

Schedule::Schedule(const Parameters& parameters, bool multi_step)
    : vertices_(std::max(parameters.vertices, 1U)),
      cap_bits_(parameters.cap_bits),
      first_step_length_(std::min<std::uint64_t>(
          parameters.option("step-length", default_step_length), vertices_)),
      // Chains that compete for vertices need several epochs, however long they may be. But on
      // dense graphs two hops cover nearly everything, so only a longer step finds a chain at all.
      epochs_per_period_(std::clamp(2 * parameters.max_degree, 4U, 16U)),
      most_phases_(multi_step ? std::max(bits_for(vertices_ - 1), 1U) : 1),
      widths_(basic_widths(parameters, parameters.max_degree + 1, offer_limit)),
      greedy_clock_(widths_, cap_bits_, std::uint64_t{2} * (3 + bits_for(parameters.max_degree))),
      trial_clock_(widths_, parameters, greedy_clock_.end) {
  if (first_step_length_ == 0) throw std::invalid_argument("--step-length must be at least 1");
  // A root tries one edge in an epoch, so its ID is enough to name the chain.
  widths_.chain = widths_.vertex;
  widths_.ticket = bits_for(tips_per_path);

  early_epochs_.reserve(early_epoch_count);
  early_epochs_.push_back(
      {.rules = {.widths = widths_}, .start = first_round.tick, .end = trial_clock_.end});
  while (early_epochs_.size() < early_epoch_count) {
    early_epochs_.push_back(after(early_epochs_.back()));
  }
}

Epoch Schedule::epoch_at(std::uint64_t round, const Epoch& earlier) const {
  const Epoch& last = early_epochs_.back();
  if (round < last.end) return *std::ranges::upper_bound(early_epochs_, round, {}, &Epoch::end);
  Epoch epoch = earlier.end > last.end ? earlier : last;
  while (epoch.end <= round) epoch = after(epoch);
  return epoch;
}

// Most chains have one step, and an epoch's length grows with its phases. So every other epoch
// has a single one, and only one in four goes as deep as the period allows.
std::uint32_t Schedule::phases_in(std::uint32_t epoch, std::uint32_t period) const {
  if (epoch % 2 == 1) return 1;
  return std::min(epoch % 4 == 2 ? 3 + period : 2, most_phases_);
}

Epoch Schedule::after(const Epoch& epoch) const {
  const std::uint32_t number = epoch.rules.epoch + 1;
  const std::uint32_t period = (number - 1) / epochs_per_period_;
  const std::uint64_t length =
      std::min<std::uint64_t>(first_step_length_ << std::min(period, 32U), vertices_);

  Epoch next{.rules = {number, static_cast<std::uint32_t>(length), widths_},
             .phases = length < vertices_ ? phases_in(number, period) : 1,
             .start = epoch.end};
  Widths& widths = next.rules.widths;
  widths.hop = bits_for(length + 1);
  widths.step = bits_for(next.phases);

  // The waiting allowed for in queues grows without bound, so that in the end nothing is late.
  // Selection and shift need none: a vertex takes part in them for one chain.
  const std::uint64_t slack = 1 + period;
  const std::uint64_t path_hops = length + 1;
  const std::uint64_t chain_hops = next.phases * path_hops;
  const auto per_hop = [&](std::size_t bits) { return Links::rounds_for(bits, cap_bits_); };
  next.stage_rounds = {
      per_hop(record_bits<Ask>(widths)) + per_hop(record_bits<Offer>(widths, offer_limit)),
      (path_hops + 1 + slack) * per_hop(record_bits<Search>(widths)),
      (path_hops + slack) * per_hop(record_bits<Notify>(widths)) +
          path_hops * per_hop(record_bits<Reply>(widths)),
      (chain_hops - path_hops + slack) * per_hop(record_bits<Status>(widths)),
      (chain_hops + slack) *
          per_hop(std::max(record_bits<Relay>(widths), record_bits<Join>(widths))),
      chain_hops * per_hop(record_bits<Vote>(widths)),
      chain_hops * per_hop(record_bits<Commit>(widths)),
  };

  Stage last = next.first_stage();
  while (last.kind != StageKind::shift) last = next.after(last);
  next.end = last.end;
  return next;
}

}  // namespace chromesh::coloring::adaptive
