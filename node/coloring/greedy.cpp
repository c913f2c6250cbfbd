#include "chromesh/node/coloring/greedy.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "chromesh/node/coloring/hash.hpp"

namespace chromesh::coloring {
namespace {

std::uint64_t salt_of(const Context& context, Port port) {
  return hash(std::uint64_t{raw(context.vertex.id)} << 32 | raw(port), context.step.round().tick);
}

/// A hashed choice of one in `count`.
std::size_t one_of(std::size_t count, std::uint64_t salt) {
  return (salt & 0xffffffff) * count >> 32;
}

}  // namespace

/// What the records of one round ask for.
struct GreedyStart::Agenda {
  ShortVector<Recolor> accepted;
  ShortVector<Turn> turns;
  Port rejecter = no_port;  ///< of the last rejection, until its proposal follows
  Reject rejection;
};

/// Hands out a vertex's available colors, each once, within one step.
class GreedyStart::FreeColors {
 public:
  explicit FreeColors(const EdgeColors& colors)
      : colors_(colors),
        range_(std::min<std::uint64_t>(colors.palette(),
                                       std::uint64_t{2} * colors.degree() + hint_count)),
        taken_(range_ / 64 + 1) {}

  /// Whether the color was still to be had. From now on it is not.
  bool take(Color color) {
    if (raw(color) >= colors_.palette() || !colors_.is_available(color)) return false;
    if (raw(color) / 64 >= taken_.size()) return taken_beyond_.insert(color).second;
    std::uint64_t& word = taken_[raw(color) / 64];
    const std::uint64_t bit = std::uint64_t{1} << raw(color) % 64;
    return (std::exchange(word, word | bit) & bit) == 0;
  }

  /// There is one for every uncolored edge, unless lost messages have left a proposal standing.
  Color take_any(std::uint64_t salt) {
    list();
    while (untried_ > 0) {
      const std::size_t chosen = one_of(untried_, salt);
      std::swap(listed_[chosen], listed_[--untried_]);
      if (take(listed_[untried_])) return listed_[untried_];
    }
    return no_color;
  }

  /// Some available colors, taken or not.
  ColorList hints(std::uint64_t salt) {
    list();
    ColorList some;
    std::size_t next = one_of(listed_.size(), salt);
    while (some.size() < std::min<std::size_t>(listed_.size(), hint_count)) {
      some.push_back(listed_[next]);
      if (++next == listed_.size()) next = 0;
    }
    return some;
  }

 private:
  void list() {
    if (!listed_.empty()) return;
    for (std::uint32_t color = 0; color < range_; ++color) {
      if (colors_.is_available(Color{color})) listed_.push_back(Color{color});
    }
    untried_ = listed_.size();
  }

  const EdgeColors& colors_;
  /// The colors that it proposes or hints at of its own accord. The range follows the degree, yet
  /// at the busier end of an edge it holds a color that is free at both ends if the palette does.
  std::uint64_t range_;
  ShortVector<std::uint64_t, 1> taken_;  // a bit for each color
  std::set<Color> taken_beyond_;
  ShortVector<Color, 40> listed_;
  std::size_t untried_ = 0;  // the first of listed_
};

GreedyClock::GreedyClock(const Widths& widths, std::uint32_t cap_bits, std::uint64_t turns) {
  const auto rounds = [&](std::size_t bits) { return Links::rounds_for(bits, cap_bits); };
  const std::uint64_t turn =
      rounds(record_bits<Reject>(widths, GreedyStart::hint_count) + record_bits<Propose>(widths));
  last_proposal = first_round.tick + rounds(record_bits<Hello>(widths)) + (turns - 1) * turn;
  end = last_proposal + turn + rounds(record_bits<Accept>(widths));
}

void GreedyStart::step(const Context& context, std::uint64_t last_proposal) {
  Vertex& vertex = context.vertex;
  if (context.step.round() == first_round) {
    proposed_.assign(vertex.colors.degree(), no_color);
    context.send_to_all(Hello{vertex.id, vertex.colors.degree()});
  }
  if (context.step.inbox().empty()) return;
  Agenda agenda;
  vertex.links.receive<Hello, Propose, Accept, Reject>(
      context.step, context.rules.widths,
      [&](Port from, const auto& record) { this->receive(context, from, record, agenda); });
  keep_early_hints(agenda);
  if (agenda.turns.empty() && postponed_.empty()) return vertex.colors.apply(agenda.accepted);

  // The vertex's own proposals come first: their answers are not known yet.
  FreeColors free(vertex.colors);
  for (const Color color : proposed_) free.take(color);
  for (const Recolor& change : agenda.accepted) free.take(change.color);
  for (const Turn& turn : agenda.turns) {
    if (!free.take(turn.proposal)) continue;
    agenda.accepted.push_back({turn.port, turn.proposal});
    context.send(turn.port, Accept{});
    context.emit(EventKind::greedy_edge,
                 {raw(vertex.neighbors[raw(turn.port)]), raw(turn.proposal)});
  }
  vertex.colors.apply(agenda.accepted);

  const std::vector<Turn> earlier = std::exchange(postponed_, {});
  if (context.step.round().tick > last_proposal) return;
  for (const Turn& turn : earlier) take_turn(context, turn, free);
  for (const Turn& turn : agenda.turns) take_turn(context, turn, free);
}

void GreedyStart::receive(const Context& context, Port from, const Hello& hello, Agenda& agenda) {
  Vertex& vertex = context.vertex;
  vertex.neighbors[raw(from)] = hello.id;
  // Hashing the tie-break spreads the proposing evenly even where IDs follow the layout.
  const bool busier = std::pair(vertex.colors.degree(), hash(raw(vertex.id), 0)) >
                      std::pair(hello.degree, hash(raw(hello.id), 0));
  if (busier) agenda.turns.push_back({from});
}

void GreedyStart::receive(const Context& /*context*/, Port from, const Propose& proposal,
                          Agenda& agenda) {
  Turn& turn = agenda.turns.emplace_back(Turn{from, proposal.color});
  if (agenda.rejecter == from) {
    turn.heard = std::move(agenda.rejection);
    agenda.rejecter = no_port;
  } else if (auto early = early_hints_.extract(from)) {
    turn.heard = std::move(early.mapped());
  }
}

void GreedyStart::receive(const Context& /*context*/, Port from, const Accept& /*accept*/,
                          Agenda& agenda) {
  const Color color = std::exchange(proposed_[raw(from)], no_color);
  if (color != no_color) agenda.accepted.push_back({from, color});
}

void GreedyStart::receive(const Context& /*context*/, Port from, const Reject& reject,
                          Agenda& agenda) {
  proposed_[raw(from)] = no_color;
  if (reject.hints.empty()) return;
  keep_early_hints(agenda);
  agenda.rejecter = from;
  agenda.rejection = reject;
}

void GreedyStart::keep_early_hints(const Agenda& agenda) {
  if (agenda.rejecter != no_port) early_hints_[agenda.rejecter] = agenda.rejection;
}

void GreedyStart::take_turn(const Context& context, const Turn& turn, FreeColors& free) {
  const EdgeColors& colors = context.vertex.colors;
  if (colors.at(turn.port) != no_color) return;
  const ColorList& hints = turn.heard.hints;
  const std::uint64_t salt = salt_of(context, turn.port);
  const auto hint = std::ranges::find_if(hints, [&](Color color) { return free.take(color); });
  Color& color = proposed_[raw(turn.port)];
  if (hint != hints.end()) {
    color = *hint;
  } else if (!turn.heard.no_others) {
    color = free.take_any(salt);
  }
  if (color != no_color) {
    const bool no_others = colors.palette() + colors.uncolored() - colors.degree() <= hint_count;
    if (turn.proposal != no_color)
      context.send(turn.port, Reject{free.hints(salt >> 32), no_others});
    return context.send(turn.port, Propose{color});
  }
  if (turn.proposal != no_color) context.send(turn.port, Reject{});
  if (std::ranges::any_of(hints, [&](Color hinted) { return colors.is_available(hinted); })) {
    postponed_.push_back({turn.port, no_color, turn.heard});
  }
}

}  // namespace chromesh::coloring
