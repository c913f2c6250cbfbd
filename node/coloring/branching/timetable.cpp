#include "chromesh/node/coloring/branching/timetable.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "chromesh/node/coloring/hash.hpp"
#include "chromesh/node/program/links.hpp"

namespace chromesh::coloring::branching {
namespace {

constexpr std::uint64_t default_step_length = 16;
constexpr std::uint64_t deepest_search = 31;
constexpr std::uint64_t default_patience = 500;
constexpr std::uint64_t most_patience = 100'000;
/// After the last first proposal: an answer, a second proposal, its answer, a third and its answer.
constexpr std::uint64_t negotiation_frames = 5;

std::uint64_t option_between(const Parameters& parameters, const std::string& name,
                             std::uint64_t otherwise, std::uint64_t least, std::uint64_t most) {
  const std::uint64_t value = parameters.option(name, otherwise);
  if (value >= least && value <= most) return value;
  throw std::invalid_argument(name + " must be from " + std::to_string(least) + " to " +
                              std::to_string(most) + ", not " + std::to_string(value));
}

std::uint32_t palette_of(const Parameters& parameters) {
  const std::uint64_t least = std::max(parameters.max_degree, 1U);
  const std::uint64_t colors = parameters.option("colors", parameters.max_degree + 1);
  if (colors < least) {
    throw std::invalid_argument("--colors must be at least " + std::to_string(least) +
                                ", as the largest degree is " +
                                std::to_string(parameters.max_degree));
  }
  if (colors >= raw(no_color)) {
    throw std::invalid_argument("--colors must be below " + std::to_string(raw(no_color)));
  }
  return static_cast<std::uint32_t>(colors);
}

}  // namespace

Timetable::Timetable(const Parameters& parameters)
    : palette(palette_of(parameters)),
      tight(palette == parameters.max_degree),
      greedy_start(first_round.tick + (parameters.restarted ? 1 : 0)),
      greedy_end(greedy_start + proposal_frames(parameters.max_degree) + negotiation_frames),
      usual_depth(bits_for(parameters.max_degree) + 1),
      vertices_(std::max(parameters.vertices, 2U)),
      id_bound_(std::max<std::uint64_t>(parameters.id_bound(), 2)),
      step_length_(std::min<std::uint64_t>(parameters.option("step-length", default_step_length),
                                           vertices_)),
      most_depth_(static_cast<std::uint32_t>(std::min<std::uint64_t>(
          option_between(parameters, "search-depth", deepest_search, 1, deepest_search),
          vertices_ - 1))) {
  if (step_length_ == 0) throw std::invalid_argument("--step-length must be at least 1");
  while (step_length_ << most_doublings_ < vertices_) ++most_doublings_;
  fit_records(parameters);
  plan_attempts(option_between(parameters, "patience", default_patience, 0, most_patience));
}

// A frame fits the longest record with two colors. What room is left goes to more of them.
void Timetable::fit_records(const Parameters& parameters) {
  widths.vertex = bits_for(id_bound_ - 1);
  widths.port = bits_for(std::max(parameters.max_degree, 1U) - 1);
  widths.rank = bits_for(bits_for(parameters.max_degree));
  widths.color = bits_for(palette - 1);
  widths.color_count = bits_for(offer_limit);
  widths.depth = bits_for(most_depth_);
  widths.hop = bits_for(std::uint64_t{vertices_} + 1);
  widths.doublings = bits_for(most_doublings_);
  frame_rounds =
      Links::rounds_for(std::max({record_bits<Token>(widths, offer_limit),
                                  record_bits<Follow>(widths), record_bits<Propose>(widths)}),
                        parameters.cap_bits);
  const std::uint64_t room = frame_rounds * Links::room(parameters.cap_bits);

  while (offer_limit < std::min(palette, most_offered)) {
    Widths wider = widths;
    wider.color_count = bits_for(offer_limit + 1);
    if (record_bits<Token>(wider, offer_limit + 1) > room) break;
    widths = wider;
    ++offer_limit;
  }
  for (unsigned colors = 64;; colors /= 2) {
    widths.window_colors = std::min(colors, palette);
    widths.window = bits_for((palette - 1) / colors);
    if (record_bits<Reject>(widths) <= room) break;
  }
}

std::uint32_t Timetable::path_hops(std::uint32_t doublings) const {
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(step_length_ << doublings, vertices_));
}

// A path may be walked twice, from the twin and from the last leaf, before its claim walks back.
// The offers and the claims of the fan take two frames each.
std::uint64_t Timetable::frames_of(const Attempt& attempt) const {
  if (attempt.kind != Attempt::Kind::vizing) return std::uint64_t{2} * attempt.reach;
  return (tight ? 2 : 3) * (std::uint64_t{path_hops(attempt.reach)} + 1) + 4;
}

void Timetable::add(Attempt::Kind kind, std::uint32_t reach, std::uint64_t jitter,
                    std::uint32_t times) {
  for (std::uint32_t i = 0; i < times; ++i) {
    Attempt next{kind, reach, attempts_.empty() ? 0 : attempts_.back().end, jitter};
    next.end = next.start + jitter - 1 + frames_of(next);
    attempts_.push_back(next);
  }
}

void Timetable::plan_attempts(std::uint64_t count) {
  using Kind = Attempt::Kind;
  // Searches deepen slowly, as deep ones that come while many edges are open lease every spare
  // color to branches that lose.
  const std::uint32_t pace = std::max(2U, (usual_depth + 2) / 3);
  std::uint32_t depth = std::min(2U, most_depth_);
  for (; depth <= std::min(usual_depth + 3, most_depth_); ++depth) {
    add(Kind::search, depth, 1, depth <= usual_depth ? pace : 2);
  }

  // Then come periods of ever longer paths and ever deeper searches. Jitter parts two chains that
  // would meet in the same place each time.
  constexpr std::uint64_t search_jitter = 4;
  for (std::uint32_t period = 0; attempts_.size() < count; ++period) {
    const std::uint32_t doublings = std::min(tight ? period : 2 * period, most_doublings_);
    // With no spare colors a search hardly branches, so the paths do the work.
    add(Kind::vizing, doublings, path_hops(doublings), tight ? 3 : 1);
    for (std::uint32_t i = 0; i < (tight ? 1U : 3U); ++i) {
      add(Kind::search, std::min(depth++, most_depth_), search_jitter, 1);
      add(Kind::narrow_search, std::min(usual_depth + 6, most_depth_), search_jitter,
          tight ? 0 : 4);
    }
  }
  attempts_.resize(count);

  // A turn also waits for its commit to reach the end of the chain.
  turn_ = {Kind::vizing, most_doublings_, attempts_.empty() ? 0 : attempts_.back().end};
  turn_.end = turn_.start + frames_of(turn_) + vertices_ + 1;
}

std::uint64_t Timetable::begin_of(std::uint32_t number, Root root, std::uint64_t since,
                                  std::uint64_t now) const {
  if (number < patience()) {
    const Attempt& planned = attempts_[number];
    const std::uint64_t salt = std::uint64_t{raw(root.vertex)} << 32 | raw(root.port);
    return since + planned.start + (planned.jitter == 1 ? 0 : hash(salt, number) % planned.jitter);
  }
  const std::uint64_t length = turn_.end - turn_.start;
  const std::uint64_t first = greedy_end + turn_.start + 1 + length * raw(root.vertex);
  const std::uint64_t cycle = length * id_bound_;
  return now < first ? first : first + ((now - first) / cycle + 1) * cycle;
}

std::string_view Timetable::stage(std::uint64_t frame) const {
  if (frame < greedy_end) return "greedy";
  const auto attempt = std::ranges::upper_bound(attempts_, frame - greedy_end, {}, &Attempt::end);
  if (attempt == attempts_.end()) return "turns";
  return attempt->kind == Attempt::Kind::vizing ? "vizing" : "search";
}

}  // namespace chromesh::coloring::branching
