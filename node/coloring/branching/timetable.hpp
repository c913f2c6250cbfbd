// The timetable of `branching`, in frames. It follows from n, Δ, B and the options alone.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

#include "chromesh/node/coloring/branching/records.hpp"
#include "chromesh/node/program/program.hpp"

namespace chromesh::coloring::branching {

/// One try to color an edge. Each of its ends makes every other attempt.
struct Attempt {
  enum class Kind : std::uint8_t { search, narrow_search, vizing };
  Kind kind = Kind::search;
  std::uint32_t reach = 0;   ///< a search's depth, or how often the step length is doubled
  std::uint64_t start = 0;   ///< counted from the frame in which the edge was taken up
  std::uint64_t jitter = 1;  ///< it begins in one of this many frames
  std::uint64_t end = 0;     ///< its root hears nothing after this frame
};

class Timetable {
 public:
  /// Throws std::invalid_argument for options that it cannot run with.
  explicit Timetable(const Parameters& parameters);

  std::uint32_t palette;
  /// Whether the palette is only Δ, so that a vertex may have no color available.
  bool tight;
  Widths widths;
  /// The rounds that the longest record needs on a link.
  std::uint64_t frame_rounds = 1;
  /// The most colors in a token or an offer.
  std::uint32_t offer_limit = 2;
  /// The first frame of proposals. After a restart, one frame before it is for checking colors.
  std::uint64_t greedy_start;
  /// The frame in which the last answer to a proposal arrives, and the attempts begin.
  std::uint64_t greedy_end;
  /// ⌈log₂(Δ+1)⌉ + 1: a search of this depth tries about as many ends as there are colors.
  std::uint32_t usual_depth;

  /// A vertex makes its first proposals in one of this many frames. The fewer colors it has to
  /// spare, the more it gains from going at another time than its neighbors.
  std::uint32_t proposal_frames(std::uint32_t degree) const {
    return static_cast<std::uint32_t>(std::clamp<std::uint64_t>(
        std::uint64_t{4} * degree / std::max(palette - degree, 1U), 2, 48));
  }

  /// The most hops of a path.
  std::uint32_t path_hops(std::uint32_t doublings) const;

  /// The count of attempts that all vertices make at the same time. After those they take turns.
  std::uint32_t patience() const { return static_cast<std::uint32_t>(attempts_.size()); }
  const Attempt& attempt(std::uint32_t number) const {
    return number < patience() ? attempts_[number] : turn_;
  }
  /// The frame in which the root begins that attempt on an edge that it took up in frame `since`;
  /// for a turn, the first after `now`.
  std::uint64_t begin_of(std::uint32_t number, Root root, std::uint64_t since,
                         std::uint64_t now) const;

  std::string_view stage(std::uint64_t frame) const;

 private:
  void fit_records(const Parameters& parameters);
  void plan_attempts(std::uint64_t count);
  void add(Attempt::Kind kind, std::uint32_t reach, std::uint64_t jitter, std::uint32_t times);
  std::uint64_t frames_of(const Attempt& attempt) const;

  std::uint32_t vertices_;
  std::uint64_t id_bound_;
  std::uint64_t step_length_;
  std::uint32_t most_doublings_ = 0;
  std::uint32_t most_depth_;
  std::vector<Attempt> attempts_;
  Attempt turn_;
};

}  // namespace chromesh::coloring::branching
