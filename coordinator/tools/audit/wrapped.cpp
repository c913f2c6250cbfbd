#include "chromesh/coordinator/tools/audit/checks.hpp"

namespace chromesh::coordinator {
namespace {

class Wrapped final : public Algorithm {
 public:
  Wrapped(std::unique_ptr<Algorithm> inner, ProgramWrapper wrap)
      : inner_(std::move(inner)), wrap_(std::move(wrap)) {}

  std::unique_ptr<VertexProgram> start(const VertexStart& vertex) const override {
    return wrap_(vertex, inner_->start(vertex));
  }
  std::uint64_t palette() const override { return inner_->palette(); }
  bool needs_bipartite() const override { return inner_->needs_bipartite(); }
  bool takes_changes() const override { return inner_->takes_changes(); }
  std::string round_number(Round round) const override { return inner_->round_number(round); }
  std::string last_scheduled_round() const override { return inner_->last_scheduled_round(); }
  double expected_messages(std::uint32_t degree, std::uint32_t uncolored) const override {
    return inner_->expected_messages(degree, uncolored);
  }
  std::string_view stage(Round round) const override { return inner_->stage(round); }
  std::vector<std::string> event_names() const override { return inner_->event_names(); }
  Vocabulary vocabulary(Round round) const override { return inner_->vocabulary(round); }

 private:
  std::unique_ptr<Algorithm> inner_;
  ProgramWrapper wrap_;
};

}  // namespace

AlgorithmEntry wrapped(AlgorithmEntry entry, const ProgramWrapper& wrap) {
  entry.make = [make = entry.make, wrap](const Parameters& parameters) {
    return std::make_unique<Wrapped>(make(parameters), wrap);
  };
  return entry;
}

}  // namespace chromesh::coordinator
