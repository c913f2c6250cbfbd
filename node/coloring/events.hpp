// The write-only events of the coloring algorithms.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "chromesh/node/program/program.hpp"

namespace chromesh::coloring {

/// The kinds with values spell out every change to the coloring; the others are only counted.
/// Journals hold their numbers, so new kinds go last.
enum class EventKind : std::uint32_t {
  /// {neighbor, color}, from the end that accepted the color.
  greedy_edge,
  /// {epoch, root, step, place in the fan, leaf}, from the fan's center.
  shifted_fan_edge,
  /// {epoch, root, step, hop, the new color of the edge behind}, from a vertex of the path.
  shifted_path_vertex,
  common_fan,
  repeated_fan,
  inherited_fan,
  successful_candidate,
  hopeful_candidate,
  abandoned_candidate,
  tip,
  /// The relay found that a chain meets itself, which takes a stage that was cut short.
  flawed_chain,
  /// In `paper`, a lost message has broken what the stages count on.
  broken_epoch,
  /// {the color of the last edge}, from the center of a fan trial, after its fan's edges.
  trial_fan,

  // The rest are those of `branching`, whose vertices do not know their neighbors' IDs.

  /// {epoch, the port of the uncolored edge, the leaves of the first fan, the rounds of a frame},
  /// from the chain's root.
  committed_chain,
  /// {root, its port, place in the chain from 1, the edge's new color, whether it is the last},
  /// from the end of the edge that the commit reaches.
  shifted_edge,
  /// Both ends of an edge proposed a color at once, and this one gave way.
  crossed_proposal,
  /// A token came to a vertex that its chain had been to.
  revisit,
  /// A claim met another on an edge.
  edge_conflict,
  /// A claim needed a color that another had leased.
  color_conflict,
  /// A claim found that another chain had recolored an edge since its token passed.
  stale_edge,
  /// A claim found that another chain had taken its color for good.
  stale_color,
  /// A token did not take an edge, since another chain had leased it.
  barred_token,
  /// A leaf of a fan did not reserve its edge and color, so its center gave the chain up.
  refused_fan,
  /// The path of a fan's twin led back to the center, which then tried the whole fan.
  returned_path,
  /// A root made an attempt in its own turn, with the network to itself.
  turn,
  /// {color}, from an end of an edge that lost its color at a restart, as the other end had not it.
  disputed_color,
  /// {neighbor, color}, from one end of an edge that kept its color at a restart. It is news only
  /// if two proposals of that color had crossed.
  confirmed_color,
};

/// An algorithm that emits these events, from which its chains can be pieced together.
class ChainAlgorithm : public Algorithm {
 public:
  std::vector<std::string> event_names() const final {
    return {"greedy_edges",
            "shifted_fan_edges",
            "shifted_path_vertices",
            "common_fans",
            "repeated_fans",
            "inherited_fans",
            "successful_candidates",
            "hopeful_candidates",
            "abandoned_candidates",
            "tips",
            "flawed_chains",
            "broken_epochs",
            "trial_fans",
            "committed_chains",
            "shifted_edges",
            "crossed_proposals",
            "revisits",
            "edge_conflicts",
            "color_conflicts",
            "stale_edges",
            "stale_colors",
            "barred_tokens",
            "refused_fans",
            "returned_paths",
            "turns",
            "disputed_colors",
            "confirmed_colors"};
  }
};

}  // namespace chromesh::coloring
