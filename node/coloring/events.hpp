// The write-only events of the coloring algorithms.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace chromesh::coloring {

/// The first three kinds and the last spell out every change to the coloring; the others are only
/// counted.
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
};

inline std::vector<std::string> event_names() {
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
          "trial_fans"};
}

}  // namespace chromesh::coloring
