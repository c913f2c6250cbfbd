#include "chromesh/node/coloring/branching/branching.hpp"

#include "chromesh/node/coloring/branching/attempts.hpp"
#include "chromesh/node/coloring/branching/frames.hpp"
#include "chromesh/node/coloring/branching/proposals.hpp"
#include "chromesh/node/coloring/branching/tokens.hpp"

namespace chromesh::coloring::branching {
namespace {

/// Takes one vertex through the greedy start and the attempts. Its rounds are frames.
class BranchingVertex final : public VertexProgram {
 public:
  BranchingVertex(const VertexStart& start, const Timetable& timetable)
      : timetable_(timetable),
        id_(start.id),
        first_degree_(start.degree),
        colors_(start.degree, timetable.palette, start.colors) {}

  void step(Step& step) override {
    if (!step.changes().empty()) change_ports(step);
    Context context(id_, first_degree_, colors_, timetable_, step);
    if (timetable_.greedy_start > first_round.tick && context.now <= timetable_.greedy_start)
      check_colors(context);
    if (context.now <= timetable_.greedy_end) proposals_.step(context);
    if (context.now >= timetable_.greedy_end) serve_chains(context);
  }

  std::vector<Color> output() const override { return colors_.by_port(); }

 private:
  /// Most vertices are done after the greedy start, and never need the room for this.
  struct Chains {
    Claims claims;
    Attempts attempts;
  };

  Chains& chains() {
    if (!chains_) chains_ = std::make_unique<Chains>();
    return *chains_;
  }

  [[gnu::cold]] void change_ports(Step& step) {
    for (const PortChange& change : step.changes()) {
      if (change.up) {
        colors_.add_link(change.port);
      } else {
        colors_.remove_link(change.port);
        if (chains_) chains_->claims.remove_link(change.port);
      }
      const Context context(id_, first_degree_, colors_, timetable_, step);
      if (context.now > timetable_.greedy_end) chains().attempts.change(context, change);
    }
  }

  // A restart may have caught a proposal or a commit on an edge, which then starts over.
  [[gnu::cold]] void check_colors(Context& context) {
    std::vector<Color> confirmed(colors_.degree(), no_color);
    context.receive<Check>([&](Port from, const Check& check) {
      confirmed[raw(from)] = check.color;
      if (check.color == colors_.at(from) && check.id < id_)
        context.emit(EventKind::confirmed_color, {raw(check.id), raw(check.color)});
    });
    for (std::uint32_t port = 0; port < colors_.degree(); ++port) {
      const Color color = colors_.at(Port{port});
      if (color >= EdgeColors::no_link) continue;
      if (context.now < timetable_.greedy_start) {
        context.send(Port{port}, Check{color, id_});
        context.wake_at(timetable_.greedy_start);
      } else if (color != confirmed[port]) {
        context.emit(EventKind::disputed_color, {raw(color)});
        colors_.set(Port{port}, no_color);
      }
    }
  }

  // What comes first has the links first. A commit and a claim never want the same one.
  void serve_chains(Context& context) {
    Claims& claims = chains().claims;
    Attempts& attempts = chains().attempts;
    if (context.now == timetable_.greedy_end) attempts.take_up(context);
    claims.open_frame(context);
    context.receive<Claim>([&](Port from, const Claim& claim) {
      if (claim.root.vertex == id_) return attempts.receive(context, claims, from, claim);
      claims.pass_back(context, from, claim);
    });
    context.receive<Reserve>([&](Port from, const Reserve& reserve) {
      claims.start(context, from, reserve.root, reserve.color, 1, false);
    });
    context.receive<Ask>([&](Port from, const Ask& /*ask*/) {
      const ColorList lowest = colors_.available(timetable_.offer_limit);
      context.send(from, Offer{{lowest.begin(), lowest.end()}});
    });
    context.receive<Follow>([&](Port from, const Follow& token) {
      if (token.root.vertex == id_) return attempts.receive(context, token);
      tokens::receive(context, claims, from, token);
    });
    context.receive<Token>([&](Port from, const Token& token) {
      if (token.hop == 1 && !attempts.gives_way(context, from, token)) return;
      tokens::receive(context, claims, from, token);
    });
    attempts.close_frame(context, claims);
  }

  const Timetable& timetable_;
  VertexId id_;
  std::uint32_t first_degree_;
  Proposals proposals_;
  EdgeColors colors_;
  std::unique_ptr<Chains> chains_;
};

class Branching final : public ChainAlgorithm {
 public:
  explicit Branching(const Parameters& parameters)
      : timetable_(parameters), cap_bits_(parameters.cap_bits) {}

  std::unique_ptr<VertexProgram> start(const VertexStart& vertex) const override {
    auto program = std::make_unique<BranchingVertex>(vertex, timetable_);
    if (timetable_.frame_rounds == 1) return program;
    return in_frames(std::move(program), vertex.degree, cap_bits_, timetable_.frame_rounds);
  }

  std::uint64_t palette() const override { return timetable_.palette; }
  bool needs_bipartite() const override { return timetable_.tight; }
  bool takes_changes() const override { return true; }

  std::string_view stage(Round round) const override {
    return timetable_.stage(frame_of(round.tick, timetable_.frame_rounds));
  }

  Vocabulary vocabulary(Round /*round*/) const override {
    return vocabulary_of<Propose, Reject, Token, Ask, Offer, Follow, Reserve, Claim, Commit, Check>(
        timetable_.widths, tag_names);
  }

 private:
  Timetable timetable_;
  std::uint32_t cap_bits_;
};

}  // namespace
}  // namespace chromesh::coloring::branching

namespace chromesh::coloring {

std::unique_ptr<Algorithm> make_branching(const Parameters& parameters) {
  return std::make_unique<branching::Branching>(parameters);
}

}  // namespace chromesh::coloring
