#include "chromesh/node/coloring/branching/proposals.hpp"

#include <bit>

namespace chromesh::coloring::branching {
namespace {

/// For this many frames after its first proposal, a vertex tries again even where a hint was of no
/// use.
constexpr std::uint64_t guessing_frames = 6;

std::uint32_t rank_of(const Context& context) { return bits_for(context.first_degree); }

std::uint64_t first_proposal_frame(const Context& context) {
  const std::uint64_t share = hash(raw(context.id), 0) >> 32;
  return context.timetable.greedy_start +
         (share * context.timetable.proposal_frames(context.first_degree) >> 32);
}

/// The first available color from `from` on, going round at the end of the vertex's own colors.
Color next_around(const Context& context, std::uint32_t from) {
  const Color color = context.colors.next_available(from, context.own_colors());
  return color != no_color ? color : context.colors.next_available(0, from);
}

std::uint64_t available_in(const Context& context, std::uint32_t window) {
  const unsigned size = context.timetable.widths.window_colors;
  const std::uint32_t first = window * size;
  return context.colors.available_word(first / 64) >> first % 64 & ~std::uint64_t{0} >> (64 - size);
}

void propose(Context& context, Port port, Color color, bool instead = false) {
  context.colors.set(port, color);
  context.send(port, Propose{color, context.id, rank_of(context), instead});
}

/// Proposes distinct colors where nothing is known of the other end.
class Guesses {
 public:
  explicit Guesses(Context& context)
      : context_(context), from_(context.one_of(context.own_colors(), no_port)) {}

  void make(Port port, bool instead = false) {
    const Color color = next_around(context_, from_);
    propose(context_, port, color, instead);
    from_ = raw(color);
  }

 private:
  Context& context_;
  std::uint32_t from_;
};

void reject(Context& context, Port port) {
  const unsigned size = context.timetable.widths.window_colors;
  const std::uint32_t window =
      context.own_colors() <= size ? 0 : raw(context.some_color(port)) / size;
  context.send(port, Reject{window, available_in(context, window)});
}

void follow_hint(Context& context, Port from, const Reject& reject) {
  const std::uint64_t common = reject.available & available_in(context, reject.window);
  if (common == 0) return;
  const unsigned size = context.timetable.widths.window_colors;
  const auto skipped = static_cast<int>(context.one_of(size, from));
  const auto bit = static_cast<unsigned>(std::countr_zero(std::rotr(common, skipped)) + skipped);
  propose(context, from, Color{reject.window * size + bit % 64});
}

}  // namespace

// Accepts the proposal if it can. Of two that cross, only that of the busier end counts. Any other
// on an edge that has a color shows that a message was lost, and the edge starts over.
bool Proposals::must_answer(Context& context, Port from, const Propose& proposal) const {
  EdgeColors& colors = context.colors;
  if (colors.at(from) != no_color) {
    if (!proposal.instead && spoke_in_ + 1 == context.now) {
      if (std::pair(proposal.rank, proposal.id) < std::pair(rank_of(context), context.id)) {
        return false;
      }
      context.emit(EventKind::crossed_proposal);
    }
    colors.set(from, no_color);
  }
  if (!colors.is_available(proposal.color)) return true;
  colors.set(from, proposal.color);
  context.emit(EventKind::greedy_edge, {raw(proposal.id), raw(proposal.color)});
  return false;
}

void Proposals::answer(Context& context, std::uint64_t first_frame) {
  EdgeColors& colors = context.colors;
  context.receive<Reject>([&](Port from, const Reject& /*reject*/) { colors.set(from, no_color); });
  ShortVector<std::pair<Port, std::uint32_t>, 32> refused;
  context.receive<Propose>([&](Port from, const Propose& proposal) {
    if (must_answer(context, from, proposal)) refused.emplace_back(from, proposal.rank);
  });

  if (refused.empty() && !context.has<Reject>()) return;

  const bool may_propose = context.now + 2 <= context.timetable.greedy_end;
  Guesses guesses(context);
  if (may_propose) {
    context.receive<Reject>(
        [&](Port from, const Reject& hint) { follow_hint(context, from, hint); });
  }
  if (may_propose && context.now <= first_frame + guessing_frames &&
      context.timetable.widths.window_colors < colors.palette()) {
    context.receive<Reject>([&](Port from, const Reject& /*reject*/) {
      if (colors.at(from) == no_color) guesses.make(from);
    });
  }
  // The busier end takes over, since it has the fewer colors to choose from.
  for (const auto& [port, rank] : refused) {
    if (may_propose && (context.now == first_frame || rank_of(context) > rank)) {
      guesses.make(port, true);
    } else {
      reject(context, port);
    }
  }
}

[[gnu::flatten]] void Proposals::step(Context& context) {
  const EdgeColors& colors = context.colors;
  const std::uint64_t first_frame = first_proposal_frame(context);
  if (context.has_records()) answer(context, first_frame);
  if (colors.uncolored() > 0 && context.now == first_frame) {
    Guesses guesses(context);
    for (std::uint32_t port = 0; port < colors.degree(); ++port) {
      if (colors.at(Port{port}) == no_color) guesses.make(Port{port});
    }
  } else if (colors.uncolored() > 0 && context.now < context.timetable.greedy_end) {
    context.wake_at(context.now < first_frame ? first_frame : context.timetable.greedy_end);
  }
  if (context.has_sent()) spoke_in_ = static_cast<std::uint32_t>(context.now);
}

}  // namespace chromesh::coloring::branching
