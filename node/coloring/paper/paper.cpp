#include "chromesh/node/coloring/paper/paper.hpp"

#include "chromesh/node/coloring/adaptive/adaptive.hpp"
#include "chromesh/node/coloring/paper/paper_vertex.hpp"

namespace chromesh::coloring {
namespace {

class Paper final : public ChainAlgorithm {
 public:
  explicit Paper(const Parameters& parameters)
      : schedule_(parameters), may_lose_messages_(parameters.may_lose_messages) {}

  std::unique_ptr<VertexProgram> start(const VertexStart& vertex) const override {
    return std::make_unique<paper::PaperVertex>(vertex, schedule_, may_lose_messages_);
  }

  std::uint64_t palette() const override { return schedule_.bounds().max_degree + 1; }
  std::string round_number(Round round) const override { return schedule_.round_number(round); }
  std::string last_scheduled_round() const override { return schedule_.last_round(); }

  // A vertex's uncolored edges take an epoch each. In each it offers its colors anew, and the
  // chains of those that are left all exchange letters. The factors are fitted to measured runs.
  double expected_messages(std::uint32_t degree, std::uint32_t uncolored) const override {
    const paper::PaperWidths& widths = schedule_.layout(1).widths;
    const auto messages_for = [&](std::size_t bits) {
      return static_cast<double>(Links::rounds_for(bits, schedule_.cap_bits()));
    };
    const double offer =
        messages_for(record_bits<Offer>(widths, palette() - degree + uncolored / 2));
    const double letter = messages_for(record_bits<paper::Letters>(widths, 1));
    const double epochs = uncolored;
    return degree * (15 + (epochs + 1) * offer) + epochs * epochs * epochs * letter / 4;
  }

  std::string_view stage(Round round) const override {
    return name_of(schedule_.locate(round.slot).block);
  }

  Vocabulary vocabulary(Round round) const override {
    using namespace paper;
    return vocabulary_of<Hello, Shade, ShadeQuery, ShadeCount, ShadeCensus, ShadeList, Offer,
                         Notice, Search, Return, Notify, Reply, Check, Status, Join, Relay,
                         Broadcast, Aggregate, Interval, Letters, Commit>(
        schedule_.layout(schedule_.epoch_of(round.slot)).widths, tag_names);
  }

 private:
  paper::Schedule schedule_;
  bool may_lose_messages_;
};

}  // namespace

std::unique_ptr<Algorithm> make_paper(const Parameters& parameters) {
  // The paper sets matchings aside as trivial. The greedy start colors them.
  if (parameters.max_degree < 2) return make_adaptive(parameters);
  return std::make_unique<Paper>(parameters);
}

}  // namespace chromesh::coloring
