#pragma once

#include <optional>
#include <vector>

#include "chromesh/node/coloring/vertex.hpp"

namespace chromesh::coloring::adaptive {

/// Every vertex of the sender's subtree backs this chain.
using Vote = AboutChain<Tag::vote>;

/// Selects the chains that have the highest priority at each of their vertices.
///
/// A vertex backs one chain, so no two winners meet. Votes gather toward the root, and silence is
/// a veto: a chain whose relay was cut short, or that is unsound anywhere, never hears from all.
class Selection {
 public:
  /// Whether a chain of higher priority has reached this vertex, so that this one cannot win.
  static bool outranked(const Context& context, ChainId chain);

  void start(const Context& context);
  void receive(const Context& context, Port from, const Vote& vote);

  /// At the root of a selected chain, that chain.
  std::optional<ChainId> winner() const { return won_ ? backed_ : std::nullopt; }

 private:
  void pass_on(const Context& context, const Visit& visit);

  std::optional<ChainId> backed_;
  std::vector<std::size_t> awaited_;  // votes, for each visit of the backed chain
  bool won_ = false;
};

}  // namespace chromesh::coloring::adaptive
