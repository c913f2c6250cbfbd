#pragma once

#include <cstdint>
#include <vector>

#include "chromesh/node/coloring/paper/slot_context.hpp"
#include "chromesh/node/coloring/path.hpp"

namespace chromesh::coloring::paper {

/// The window rule: v is a tip if ℓ/(10Δ⁴)·b ≤ d_P(x, v) < ℓ/(10Δ⁴)·(b+1), with b = Δ³μ + r.
/// The ticket leaves the center as r and becomes b at the fan's last leaf, whose μ is port + 1.
class WindowRule final : public path::TipRule {
 public:
  WindowRule(std::uint64_t max_degree, std::uint64_t step_length)
      : delta_(max_degree), step_length_(step_length) {}

  std::uint64_t at_first_hop(std::uint64_t ticket, Port from) const override;
  bool claims(std::uint64_t& ticket, std::uint32_t hop) const override;

 private:
  std::uint64_t delta_;
  std::uint64_t step_length_;
};

/// The paper's algorithm 𝒜 for one epoch: construction, marking and relay phases, in subphases.
class Construction {
 public:
  /// `shade` is ψ(x).
  void open(const SlotContext& context, std::uint64_t shade);

  static void receive(const SlotContext& context, Port from, const Offer& offer);
  static void receive(const SlotContext& context, Port from, const Notice& notice);
  static void receive(const SlotContext& context, Port from, const Search& token);
  static void receive(const SlotContext& context, Port from, const Return& token);
  void receive(const SlotContext& context, Port from, const Notify& token);
  void receive(const SlotContext& context, Port from, const Reply& reply);
  static void receive(const SlotContext& context, Port from, const Check& token);
  static void receive(const SlotContext& context, Port from, const Status& token);
  static void receive(const SlotContext& context, Port from, const Join& join);
  void receive(const SlotContext& context, Port from, const Relay& token);

 private:
  void offer_colors(const SlotContext& context);
  void open_epoch(const SlotContext& context, std::uint64_t shade);
  void open_subphase(const SlotContext& context, std::uint64_t shade);
  void open_relay(const SlotContext& context);
  void after_confirmation(const SlotContext& context, const CandidateId& id);

  ColorList offered_;              // what the neighbors were last told
  std::vector<ChainId> joined_;    // the edges e whose R_j(e) this vertex joined in this subphase
  std::vector<ChainId> relaying_;  // the chains whose next step this vertex is the center of
};

}  // namespace chromesh::coloring::paper
