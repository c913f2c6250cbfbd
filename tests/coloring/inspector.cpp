#include "inspector.hpp"

#include <algorithm>

#include "chromesh/node/coloring/paper/paper_vertex.hpp"

namespace chromesh::test {
namespace {

using namespace coloring;

/// The network when an epoch's selection is complete and its shift has not taken effect.
class Snapshot {
 public:
  Snapshot(const topology::Graph& graph, const std::vector<const paper::PaperVertex*>& programs,
           const paper::Schedule& schedule, std::uint32_t epoch, Evidence& evidence)
      : graph_(graph),
        programs_(programs),
        schedule_(schedule),
        epoch_(epoch),
        evidence_(evidence) {
    for (const auto [u, v] : graph.edges) {
      const auto port =
          std::ranges::find(vertex(u).neighbors, VertexId{v}) - vertex(u).neighbors.begin();
      coloring_.push_back(raw(vertex(u).colors.at(static_cast<Port>(port))));
    }
  }

  void check_all() {
    for (std::uint32_t x = 0; x < graph_.vertices(); ++x) {
      if (!state(x).hops.empty()) check(Claim::congestion, [&] { check_congestion(x); });
      for (const auto& entry : state(x).candidates) {
        const Candidate& candidate = entry.second;
        if (candidate.outcome == Outcome::successful || candidate.outcome == Outcome::hopeful) {
          check(Claim::self_avoidance, [&] { check_self_avoidance(x, candidate); });
        }
        if (candidate.outcome == Outcome::successful) {
          check(Claim::termination, [&] { check_termination(x, candidate); });
        }
        if (candidate.step == 1) continue;
        check(Claim::pi_1, [&] { check_tuple(x, candidate); });
        check(Claim::pi_2, [&] { check_tuple_count(x, candidate.step); });
        check(Claim::pi_3, [&] { check_clearance(x, candidate); });
      }
    }
    check(Claim::selection, [&] { check_selection(); });
  }

 private:
  void check(Claim claim, const std::function<void()>& test) {
    ++evidence_.checks[claim];
    try {
      test();
    } catch (const std::exception& failure) {
      evidence_.failures.emplace(claim, failure.what());
    }
  }

  const Vertex& vertex(std::uint32_t id) const { return programs_[id]->vertex(); }
  std::uint32_t neighbor(std::uint32_t id, Port port) const {
    return raw(vertex(id).neighbors[raw(port)]);
  }

  /// A vertex that has slept through this epoch still holds the last one's state.
  const ChainState& state(std::uint32_t id) const {
    return programs_[id]->epoch() == epoch_ && vertex(id).chains ? *vertex(id).chains : nothing_;
  }

  ChainStep step_of(std::uint32_t x, const Candidate& candidate) const {
    ChainStep step{x, {}, {}};
    for (const Port leaf : candidate.fan->leaves) step.fan.push_back(neighbor(x, leaf));
    for (std::uint32_t v = step.fan.back();;) {
      step.path.push_back(v);
      const Port onward = state(v).hops.at({candidate.chain, VertexId{x}}).onward;
      if (onward == no_port) return step;
      v = neighbor(v, onward);
    }
  }

  /// The chain that a tuple stands for, followed back from center to center.
  Chain chain_up_to(std::uint32_t x, const Candidate& tuple) const {
    if (tuple.step == 1) return {};
    const std::uint32_t z = raw(tuple.previous_center);
    const Candidate& previous = state(z).candidates.at(tuple.chain);
    demand(previous.step + 1 == tuple.step && previous.outcome == Outcome::hopeful,
           "a tuple comes from a hopeful candidate of the phase before");
    Chain chain = chain_up_to(z, previous);
    std::vector<std::uint32_t>& path = chain.steps.emplace_back(step_of(z, previous)).path;
    const auto tip = std::ranges::find(path, x);
    demand(tip != path.end(), "a tip lies on the path that made it one");
    path.erase(tip + 1, path.end());
    return chain;
  }

  Chain extended(std::uint32_t x, const Candidate& candidate) const {
    Chain chain = chain_up_to(x, candidate);
    chain.steps.push_back(step_of(x, candidate));
    return chain;
  }

  void check_self_avoidance(std::uint32_t x, const Candidate& candidate) {
    const Chain chain = extended(x, candidate);
    demand(chain.steps.back().path.size() <= schedule_.layout(epoch_).step_length + 1,
           "a path has at most ℓ colored edges");
    // The board shifts edge by edge, so this covers every initial segment.
    Board(graph_, coloring_).shift(chain);
  }

  void check_termination(std::uint32_t x, const Candidate& candidate) {
    Chain chain = extended(x, candidate);
    const std::uint32_t end = chain.steps.back().path.back();
    chain.color = raw(state(end).hops.at({candidate.chain, VertexId{x}}).walk.next);
    Board(graph_, coloring_).augment(chain);
  }

  void check_tuple(std::uint32_t x, const Candidate& tuple) {
    const Chain chain = chain_up_to(x, tuple);
    const std::uint32_t y = neighbor(x, tuple.first_leaf);
    const auto [alpha, beta] = tuple.inheritance.value();
    const std::vector<std::uint32_t>& path = chain.steps.back().path;
    demand(chain.steps.size() + 1 == tuple.step && path.size() > 2 && path.rbegin()[1] == y,
           "Π₁: the chain has j steps and ends in xy, on a path longer than 2");
    Board board(graph_, coloring_);
    demand(board.color(x, y) == raw(alpha) && board.color(y, path.rbegin()[2]) == raw(beta),
           "Π₁: the last path is (α, β)-bichromatic, and xy has α");
    board.shift(chain);
    demand(board.is_available(x, raw(alpha)) && board.is_available(y, raw(beta)),
           "Π₁: after the shift α is available at x and β at y");
  }

  void check_tuple_count(std::uint32_t x, std::uint32_t step) {
    const auto count = std::ranges::count_if(
        state(x).candidates, [&](const auto& entry) { return entry.second.step == step; });
    demand(count <= std::ptrdiff_t{2} * graph_.max_degree() * graph_.max_degree(), "Π₂");
  }

  /// Whether v is in R_k(e) for some k < `phase`.
  bool is_reached(std::uint32_t v, ChainId chain, std::uint32_t phase) const {
    const Candidate* own = find_in(state(v).candidates, chain);
    return (own != nullptr && own->step == 1) ||
           std::ranges::any_of(state(v).hops, [&](const auto& entry) {
             return entry.first.chain == chain && entry.second.step < phase &&
                    entry.second.outcome != Outcome::abandoned;
           });
  }

  void check_clearance(std::uint32_t x, const Candidate& tuple) {
    for (const VertexId u : vertex(x).neighbors) {
      demand(!is_reached(raw(u), tuple.chain, tuple.step - 1), "Π₃ at one hop");
      for (const VertexId v : vertex(raw(u)).neighbors) {
        demand(!is_reached(raw(v), tuple.chain, tuple.step - 1), "Π₃ at two hops");
      }
    }
  }

  void check_congestion(std::uint32_t v) {
    using Subphase = std::tuple<std::uint32_t, std::uint64_t, std::ptrdiff_t>;
    std::map<Subphase, std::uint64_t> at_vertex;
    std::map<std::pair<Subphase, Port>, std::uint64_t> on_link;
    for (const auto& [id, hop] : state(v).hops) {
      const auto rank = std::ranges::count_if(
          state(raw(id.center)).candidates, [&, key = id, step = hop.step](const auto& entry) {
            return entry.second.step == step && entry.first < key.chain;
          });
      const Subphase subphase{hop.step, programs_[raw(id.center)]->shade(), rank};
      demand(++at_vertex[subphase] <= schedule_.bounds().paths_per_vertex, "paths at a vertex");
      demand(++on_link[{subphase, hop.back}] <= schedule_.bounds().paths_per_link,
             "paths on a link");
      evidence_.most_paths_at_a_vertex =
          std::max(evidence_.most_paths_at_a_vertex, at_vertex[subphase]);
    }
    demand(state(v).memberships.size() <= schedule_.bounds().chains_per_vertex,
           "chains at a vertex");
  }

  void check_selection() {
    std::map<ChainId, const paper::IndependentSet::Node*> nodes;
    for (std::uint32_t v = 0; v < graph_.vertices(); ++v) {
      if (state(v).memberships.empty() || programs_[v]->independent_set() == nullptr) continue;
      for (const auto& [chain, node] : programs_[v]->independent_set()->nodes())
        nodes[chain] = &node;
    }
    std::map<ChainId, std::uint64_t> degrees;
    for (std::uint32_t v = 0; v < graph_.vertices(); ++v) {
      std::set<std::uint64_t> colors;
      std::size_t selected = 0;
      for (const auto& [chain, membership] : state(v).memberships) {
        degrees[chain] += state(v).memberships.size() - 1;
        demand(colors.insert(nodes.at(chain)->color).second, "chains that meet differ in color");
        if (nodes.at(chain)->rounding->is_selected()) ++selected;
      }
      demand(selected <= 1, "selected chains share no vertex");
    }

    const paper::Layout& layout = schedule_.layout(epoch_);
    std::uint64_t selected = 0;
    for (const auto& [chain, node] : nodes) {
      demand(node->degree == degrees.at(chain), "port naming counts each shared vertex once");
      demand(node->color < layout.linial.final_colors, "Linial's palette");
      if (node->rounding->is_selected()) ++selected;
      evidence_.largest_conflict_degree = std::max(evidence_.largest_conflict_degree, node->degree);
      evidence_.largest_chain_color = std::max(evidence_.largest_chain_color, node->color);
    }
    const auto uncolored =
        static_cast<std::size_t>(std::ranges::count(coloring_, topology::uncolored));
    demand(nodes.size() == uncolored || layout.step_length < graph_.vertices(),
           "with the full ℓ, every uncolored edge has a chain");
    demand(4 * layout.conflict_degree * selected >= nodes.size(), "|I| ≥ |U|/(4D)");
  }

  const topology::Graph& graph_;
  const std::vector<const paper::PaperVertex*>& programs_;
  const paper::Schedule& schedule_;
  std::uint32_t epoch_;
  Evidence& evidence_;
  topology::Coloring coloring_;
  ChainState nothing_;
};

}  // namespace

Evidence inspect(const topology::Graph& graph, JobOptions options) {
  if (options.cap_bits == 0) options.cap_bits = 128;
  const paper::Schedule schedule(
      {graph.vertices(), graph.max_degree(), options.cap_bits, options.algorithm_options});
  std::vector<const paper::PaperVertex*> programs(graph.vertices());
  const auto watch = [&](const VertexStart& start, std::unique_ptr<VertexProgram> program) {
    programs[raw(start.id)] = dynamic_cast<const paper::PaperVertex*>(program.get());
    return program;
  };

  Evidence evidence;
  const auto after_round = [&](const coordinator::RoundRecord& record) {
    if (record.stage != "shift" || record.round.tick != 0) return;
    Snapshot(graph, programs, schedule, schedule.epoch_of(record.round.slot), evidence).check_all();
    if (!evidence.shades.empty()) return;
    for (const auto* program : programs) evidence.shades.push_back(program->shade());
  };
  evidence.trial = color(wrapped(algorithm("paper"), watch), graph, options, after_round);
  return evidence;
}

}  // namespace chromesh::test
