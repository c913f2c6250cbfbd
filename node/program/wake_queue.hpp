#pragma once

#include <array>
#include <map>
#include <vector>

#include "chromesh/protocol/ids.hpp"

namespace chromesh {

/// The round in which each of some vertices, or daemons, last asked to wake. They are numbered from
/// 0, and at first all wake in the first round.
class WakeQueue {
 public:
  explicit WakeQueue(std::uint32_t sleepers);

  /// Replaces the sleeper's request; `never` withdraws it.
  void set(std::uint32_t sleeper, Round round);

  [[gnu::always_inline]] void prefetch(std::uint32_t sleeper) const {
    __builtin_prefetch(&requests_[sleeper]);
  }

  /// The earliest round that a sleeper still asks for, or `never`.
  Round earliest();
  /// One of those that ask for it. Call right after earliest() has found a round.
  std::uint32_t first_sleeper() const { return listed_.begin()->second.back(); }

  /// Removes the requests for `round`, which no request may precede, and lists them in order.
  void take(Round round, std::vector<std::uint32_t>& sleepers);

 private:
  /// Saves the search of listed_ for a round that was asked for lately.
  struct Shortcut {
    Round round = never;
    std::vector<std::uint32_t>* sleepers = nullptr;
  };

  using Listed = std::map<Round, std::vector<std::uint32_t>>;

  std::vector<std::uint32_t>& list_of(Round round);
  void drop_first();
  [[gnu::noinline]] void relist();

  std::vector<Round> requests_;
  /// A replaced request stays listed until its round comes up, which saves finding it, or until
  /// the listings are too many.
  Listed listed_;
  /// A short list that is over, kept for its memory.
  Listed::node_type spare_;
  std::size_t listings_ = 0;
  std::array<Shortcut, 64> shortcuts_;
  std::vector<std::uint32_t> scratch_;
};

}  // namespace chromesh
