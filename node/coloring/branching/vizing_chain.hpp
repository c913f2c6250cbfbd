#pragma once

#include <optional>
#include <vector>

#include "chromesh/node/coloring/branching/claims.hpp"
#include "chromesh/node/coloring/fan.hpp"

namespace chromesh::coloring::branching {

/// A root's attempt with one step of Vizing's: a fan, and then a whole bichromatic path. Unlike a
/// search, it cannot fail if the path may be long enough and no other chain is in its way.
///
/// With Δ colors the fan is the uncolored edge alone, which is König's argument.
class VizingChain {
 public:
  /// Asks the neighbors for their offers.
  VizingChain(Context& context, Port edge, std::uint32_t doublings);

  /// The frame in which the offers arrive.
  std::uint64_t fan_frame() const { return fan_frame_; }

  /// Builds the fan from this frame's offers, and sends a token along the path.
  void build(Context& context, const Offers& offers);

  /// Takes its own token. The twin's path ends here, so that of the fan's last leaf is clear.
  void path_returned(Context& context);

  /// Takes the claim of the path, and then those of the other leaves. Once it has all, it returns
  /// the new colors of the fan's edges.
  std::vector<Recolor> receive(Context& context, Claims& claims, Port from, const Claim& claim);

  /// Whether it leased its fan in vain.
  bool was_refused() const { return awaited_ > 0; }

 private:
  void follow(Context& context, std::size_t leaves);
  void reserve_fan(Context& context, Claims& claims, Color last_color);

  Root root_;
  std::uint32_t doublings_;
  std::uint64_t fan_frame_;
  std::optional<Fan> fan_;
  std::size_t leaves_ = 0;  // of fan_, up to the one at which the path starts
  std::vector<Recolor> recolors_;
  std::size_t awaited_ = 0;
};

}  // namespace chromesh::coloring::branching
