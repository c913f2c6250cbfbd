#include "chromesh/node/coloring/greedy.hpp"

#include <algorithm>

#include "chromesh/node/coloring/hash.hpp"

namespace chromesh::coloring {
namespace {

/// The colors on a vertex's edges, among those that it would propose or hint at. That range
/// follows the degree, yet holds a color free at both ends of an edge if the palette does.
class UsedColors {
 public:
  explicit UsedColors(const EdgeColors& colors)
      : used_(std::min<std::size_t>(colors.palette(),
                                    2 * std::size_t{colors.degree()} + GreedyStart::hint_count)) {
    for (const Color color : colors.by_port()) take(color);
  }

  /// Marks the color as used, and tells whether it was in range and free.
  bool take(Color color) {
    if (raw(color) >= used_.size() || used_[raw(color)]) return false;
    used_[raw(color)] = true;
    return true;
  }

  std::vector<Color> free() const {
    std::vector<Color> colors;
    colors.reserve(used_.size());
    for (std::uint32_t color = 0; color < used_.size(); ++color) {
      if (!used_[color]) colors.push_back(Color{color});
    }
    return colors;
  }

 private:
  std::vector<bool> used_;
};

std::uint64_t salt_of(const Context& context, Port port) {
  return hash(hash(raw(context.vertex.id), context.step.round().tick), raw(port));
}

}  // namespace

GreedyClock::GreedyClock(const Widths& widths, std::uint32_t cap_bits)
    : first_trial(first_round.tick + Links::rounds_for(record_bits<Hello>(widths), cap_bits)),
      trial_rounds(
          Links::rounds_for(record_bits<Propose>(widths), cap_bits) +
          Links::rounds_for(record_bits<Reject>(widths, GreedyStart::hint_count), cap_bits)) {}

void GreedyStart::step(const Context& context, const GreedyClock& clock, std::uint64_t trials) {
  Vertex& vertex = context.vertex;
  const std::uint64_t now = context.step.round().tick;
  if (now == first_round.tick) context.send_to_all(Hello{vertex.id, vertex.colors.degree()});

  Agenda agenda;
  vertex.links.receive<Hello, Propose, Accept, Reject>(
      context.step, context.rules.widths,
      [&](Port from, const auto& record) { this->receive(context, from, record, agenda); });
  vertex.colors.apply(agenda.accepted);
  if (!agenda.proposals.empty()) answer(context, agenda.proposals);
  drop_settled_bids(vertex.colors);
  if (bids_.empty()) return;

  // Bids are made as the hellos arrive, which is when the first trial starts.
  const std::uint64_t trial = (now - clock.first_trial) / clock.trial_rounds;
  if (trial < trials && now == clock.start_of(trial)) propose(context);
  if (trial + 1 < trials) context.step.wake_at({0, clock.start_of(trial + 1)});
  if (trial >= trials) bids_ = std::vector<Bid>();
}

void GreedyStart::receive(const Context& context, Port from, const Hello& hello,
                          Agenda& /*agenda*/) {
  Vertex& vertex = context.vertex;
  vertex.neighbors[raw(from)] = hello.id;
  // Hashing the tie-break spreads the proposing evenly even where IDs follow the layout.
  const bool busier = std::pair(vertex.colors.degree(), hash(raw(vertex.id), 0)) >
                      std::pair(hello.degree, hash(raw(hello.id), 0));
  if (busier && vertex.colors.at(from) == no_color) bids_.push_back({from});
}

void GreedyStart::receive(const Context& /*context*/, Port from, const Propose& proposal,
                          Agenda& agenda) {
  agenda.proposals.push_back({from, proposal.color});
}

void GreedyStart::receive(const Context& /*context*/, Port from, const Accept& /*accept*/,
                          Agenda& agenda) {
  if (const Bid* bid = bid_on(from)) agenda.accepted.push_back({from, bid->proposed});
}

void GreedyStart::receive(const Context& /*context*/, Port from, const Reject& reject,
                          Agenda& /*agenda*/) {
  if (Bid* bid = bid_on(from)) *bid = {from, no_color, reject};
}

GreedyStart::Bid* GreedyStart::bid_on(Port port) {
  const auto found = std::ranges::lower_bound(bids_, port, {}, &Bid::port);
  return found != bids_.end() && found->port == port ? &*found : nullptr;
}

// The vertex's own open proposals come first: their answers are not known yet.
void GreedyStart::answer(const Context& context, const std::vector<Recolor>& proposals) const {
  EdgeColors& colors = context.vertex.colors;
  std::vector<std::pair<Color, Port>> claims;
  claims.reserve(bids_.size() + proposals.size());
  for (const Bid& bid : bids_) claims.emplace_back(bid.proposed, no_port);
  for (const Recolor& proposal : proposals) claims.emplace_back(proposal.color, proposal.port);
  std::ranges::sort(claims, std::greater{});

  std::vector<Recolor> accepted;
  std::vector<Port> rejected;
  for (std::size_t i = 0; i < claims.size(); ++i) {
    const auto [color, port] = claims[i];
    if (port == no_port) continue;
    if ((i == 0 || claims[i - 1].first != color) && colors.is_available(color)) {
      accepted.push_back({port, color});
      context.send(port, Accept{});
      context.emit(EventKind::greedy_edge, {raw(context.vertex.neighbors[raw(port)]), raw(color)});
    } else {
      rejected.push_back(port);
    }
  }
  colors.apply(accepted);
  if (rejected.empty()) return;

  const std::vector<Color> free = UsedColors(colors).free();
  const auto used = static_cast<std::size_t>(
      std::ranges::count_if(colors.by_port(), [](Color color) { return color != no_color; }));
  for (const Port port : rejected) {
    Reject reject{.hints = {}, .no_others = colors.palette() - used <= hint_count};
    const std::uint64_t offset = salt_of(context, port) >> 1;
    for (std::size_t i = 0; i < std::min<std::size_t>(free.size(), hint_count); ++i) {
      reject.hints.push_back(free[(offset + i) % free.size()]);
    }
    context.send(port, reject);
  }
}

void GreedyStart::drop_settled_bids(const EdgeColors& colors) {
  std::erase_if(bids_, [&](const Bid& bid) {
    const auto is_available = [&](Color color) { return colors.is_available(color); };
    const bool hopeless =
        bid.refusal.no_others && std::ranges::none_of(bid.refusal.hints, is_available);
    return hopeless || colors.at(bid.port) != no_color;
  });
  if (bids_.empty()) bids_ = std::vector<Bid>();
}

void GreedyStart::propose(const Context& context) {
  UsedColors used(context.vertex.colors);
  for (Bid& bid : bids_) {
    const std::vector<Color>& hints = bid.refusal.hints;
    const auto hint = std::ranges::find_if(hints, [&](Color color) { return used.take(color); });
    bid.proposed = hint == hints.end() ? no_color : *hint;
  }
  std::vector<Color> free = used.free();
  for (Bid& bid : bids_) {
    if (bid.proposed == no_color && !bid.refusal.no_others) {
      std::swap(free[salt_of(context, bid.port) % free.size()], free.back());
      bid.proposed = free.back();
      free.pop_back();
    }
    if (bid.proposed != no_color) context.send(bid.port, Propose{bid.proposed});
  }
}

}  // namespace chromesh::coloring
