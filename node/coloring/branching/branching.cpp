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
        colors_(start.degree, timetable.palette, start.colors) {}

  void step(Step& step) override {
    Context context(id_, colors_, timetable_, step);
    if (context.now <= timetable_.greedy_end) proposals_.step(context);
    if (context.now == timetable_.greedy_end) attempts_.take_up(context);
    if (context.now >= timetable_.greedy_end) serve_chains(context);
  }

  std::vector<Color> output() const override { return colors_.by_port(); }

 private:
  // What comes first has the links first. A commit and a claim never want the same one.
  void serve_chains(Context& context) {
    claims_.open_frame(context);
    context.receive<Claim>([&](Port from, const Claim& claim) {
      if (claim.root.vertex == id_) return attempts_.receive(context, claims_, from, claim);
      claims_.pass_back(context, from, claim);
    });
    context.receive<Reserve>([&](Port from, const Reserve& reserve) {
      claims_.start(context, from, reserve.root, reserve.color, 1, false);
    });
    context.receive<Ask>([&](Port from, const Ask& /*ask*/) {
      const ColorList lowest = colors_.available(timetable_.offer_limit);
      context.send(from, Offer{{lowest.begin(), lowest.end()}});
    });
    context.receive<Follow>([&](Port from, const Follow& token) {
      if (token.root.vertex == id_) return attempts_.receive(context, token);
      tokens::receive(context, claims_, from, token);
    });
    context.receive<Token>([&](Port from, const Token& token) {
      if (token.hop == 1 && !attempts_.gives_way(context, from, token)) return;
      tokens::receive(context, claims_, from, token);
    });
    attempts_.close_frame(context, claims_);
  }

  const Timetable& timetable_;
  VertexId id_;
  Proposals proposals_;
  EdgeColors colors_;
  Claims claims_;
  Attempts attempts_;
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

  std::string_view stage(Round round) const override {
    return timetable_.stage(frame_of(round.tick, timetable_.frame_rounds));
  }

  Vocabulary vocabulary(Round /*round*/) const override {
    return vocabulary_of<Propose, Reject, Token, Ask, Offer, Follow, Reserve, Claim, Commit>(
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
