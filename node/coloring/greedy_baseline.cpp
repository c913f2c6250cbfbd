#include "chromesh/node/coloring/greedy_baseline.hpp"

#include <limits>

#include "chromesh/node/coloring/greedy.hpp"

namespace chromesh::coloring {
namespace {

class GreedyVertex final : public VertexProgram {
 public:
  GreedyVertex(Vertex vertex, const EpochRules& rules)
      : vertex_(std::move(vertex)), rules_(rules) {}

  void step(Step& step) override {
    greedy_.step({vertex_, rules_, step}, std::numeric_limits<std::uint64_t>::max());
    vertex_.links.flush(step);
  }

  std::vector<Color> output() const override { return vertex_.colors.by_port(); }

 private:
  Vertex vertex_;
  GreedyStart greedy_;
  const EpochRules& rules_;
};

class Greedy final : public ChainAlgorithm {
 public:
  // Below Δ=2, 2Δ-1 colors would be fewer than an initial coloring may use.
  explicit Greedy(const Parameters& parameters)
      : cap_bits_(parameters.cap_bits),
        palette_(parameters.max_degree < 2 ? parameters.max_degree + 1
                                           : 2 * parameters.max_degree - 1),
        rules_{.widths = basic_widths(parameters, palette_, GreedyStart::hint_count)} {}

  std::unique_ptr<VertexProgram> start(const VertexStart& vertex) const override {
    return std::make_unique<GreedyVertex>(Vertex(vertex, cap_bits_, palette_, 0), rules_);
  }

  std::uint64_t palette() const override { return palette_; }
  std::string_view stage(Round /*round*/) const override { return "greedy"; }
  Vocabulary vocabulary(Round /*round*/) const override {
    return vocabulary_of<Hello, Propose, Accept, Reject>(rules_.widths, tag_names);
  }

 private:
  std::uint32_t cap_bits_;
  std::uint32_t palette_;
  EpochRules rules_;
};

}  // namespace

std::unique_ptr<Algorithm> make_greedy(const Parameters& parameters) {
  return std::make_unique<Greedy>(parameters);
}

}  // namespace chromesh::coloring
