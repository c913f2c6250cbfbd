// Claims and commits: how chains that share vertices are kept from each other's edges and colors.
#pragma once

#include <cstdint>
#include <vector>

#include "chromesh/node/coloring/branching/context.hpp"

namespace chromesh::coloring::branching {

/// A token that this vertex passed on.
struct Visit {
  Root root;
  Port back{};         ///< `no_port` once that link has gone
  Color back_color{};  ///< as the token found it
  std::uint32_t hop = 0;
  std::uint64_t last_frame = 0;  ///< in which a claim can come back
};

/// What a chain has reserved here, until the frame in which its commit would arrive.
struct Lease {
  Root root;
  Port back{};            ///< the edge toward the root, or one of the root's own
  Color back_color{};     ///< what that edge gets
  Port onward = no_port;  ///< none at the end of a path or a leaf of a fan
  Color onward_color{};
  std::uint64_t until = 0;
  bool ends_chain = false;

  /// Inside a path, the edge behind only inherits the color of the one ahead.
  Color taken() const { return onward == no_port ? back_color : onward_color; }
};

/// One vertex's part in the chains of all roots.
///
/// A search reserves nothing. A claim walks back from the end of a terminating chain, checks at
/// each vertex that the shift is still proper there, and leases the edges and the color that it
/// needs. A commit then finds each lease in its last frame; without one the leases lapse.
class Claims {
 public:
  /// Shifts what the commits say, and forgets what has lapsed. Comes first in each frame.
  void open_frame(Context& context);

  /// A chain that was to go on over a link that has gone now ends here, with the color that the
  /// link leaves behind. One that came over it gets no commit.
  void remove_link(Port port);

  /// Takes a claim for another root's chain.
  void pass_back(Context& context, Port from, const Claim& claim);

  /// Makes this vertex the end of a chain, or a leaf of its fan, whose edge gets a spare color.
  void start(Context& context, Port from, Root root, Color color, std::uint32_t hop,
             bool ends_chain = true);

  /// Whether a token may go on from here. A chain visits no vertex twice.
  bool admits(Context& context, Root root) const;
  /// How many chains are passing through.
  std::size_t visits() const { return visits_.size(); }
  void add(const Visit& visit) { visits_.push_back(visit); }
  void add(const Lease& lease) { leases_.push_back(lease); }

  bool is_leased(Port port) const {
    return std::ranges::any_of(
        leases_, [&](const Lease& lease) { return lease.back == port || lease.onward == port; });
  }
  /// Whether the color is available, and no chain has leased it.
  bool is_spare(const EdgeColors& colors, Color color) const {
    return colors.is_available(color) && std::ranges::none_of(leases_, [&](const Lease& lease) {
             return lease.taken() == color;
           });
  }

  /// Fills the list up with spare colors, from a hashed one on.
  void add_spare_colors(const Context& context, Port port, Colors& colors) const;

  /// Whether a claim can have the edge, or the color. Both report why not.
  bool grants(Context& context, Port port) const;
  bool grants(Context& context, Color color) const;

 private:
  const Visit* visit_of(Root root) const;
  void shift(Context& context, Port from, const Commit& commit);

  ShortVector<Visit, 1> visits_;
  ShortVector<Lease, 1> leases_;
};

}  // namespace chromesh::coloring::branching
