#include "chromesh/node/coloring/adaptive/adaptive.hpp"

#include "chromesh/node/coloring/adaptive/adaptive_vertex.hpp"

namespace chromesh::coloring {
namespace {

class Adaptive final : public ChainAlgorithm {
 public:
  Adaptive(const Parameters& parameters, bool multi_step)
      : schedule_(parameters, multi_step),
        cap_bits_(parameters.cap_bits),
        palette_(parameters.max_degree + 1) {}

  std::unique_ptr<VertexProgram> start(const VertexStart& vertex) const override {
    return std::make_unique<adaptive::AdaptiveVertex>(vertex, cap_bits_, palette_, schedule_);
  }

  std::uint64_t palette() const override { return palette_; }

  std::string_view stage(Round round) const override {
    const adaptive::Epoch epoch = epoch_at(round);
    if (epoch.rules.epoch > 0) return name_of(epoch.stage_at(round.tick).kind);
    return round.tick < schedule_.trial_clock().start ? "greedy" : "fans";
  }

  Vocabulary vocabulary(Round round) const override {
    const EpochRules rules = epoch_at(round).rules;
    if (rules.epoch == 0) {
      return vocabulary_of<Hello, Propose, Accept, Reject, adaptive::Probe, adaptive::Pledge,
                           adaptive::Settle>(rules.widths, tag_names);
    }
    return vocabulary_of<adaptive::Ask, Offer, Search, Return, Notice, Notify, Reply, Status, Join,
                         Relay, adaptive::Vote, Commit>(rules.widths, tag_names);
  }

 private:
  adaptive::Epoch epoch_at(Round round) const {
    return schedule_.epoch_at(round.tick, schedule_.greedy_epoch());
  }

  adaptive::Schedule schedule_;
  std::uint32_t cap_bits_;
  std::uint32_t palette_;
};

}  // namespace

std::unique_ptr<Algorithm> make_adaptive(const Parameters& parameters) {
  return std::make_unique<Adaptive>(parameters, true);
}

std::unique_ptr<Algorithm> make_vizing(const Parameters& parameters) {
  return std::make_unique<Adaptive>(parameters, false);
}

}  // namespace chromesh::coloring
