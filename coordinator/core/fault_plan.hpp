// What --faults asks for. Vertices are positions in the graph's names.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "chromesh/protocol/bytes.hpp"
#include "chromesh/topology/graph.hpp"

namespace chromesh::coordinator {

/// Sets the fields that it has, and leaves the others as earlier rules set them. Rules for one
/// link apply after those for all.
struct LinkRule {
  /// Nothing for every link.
  std::optional<topology::Edge> between = {};
  /// From the source to the target only.
  bool one_way = false;
  std::optional<double> drop = {};
  std::optional<double> duplicate = {};
  std::optional<double> corrupt = {};
  std::optional<double> delay_ms = {};
  std::optional<double> jitter_ms = {};
};

struct FaultEvent {
  enum class Kind { crash, pause, partition, oversize };

  Kind kind = Kind::crash;
  /// In decimal. The event fires in the first active round at or after it.
  std::string round;
  /// One side of a partition, or the single vertex of any other event.
  std::vector<std::uint32_t> vertices;
  /// Of a pause or a partition.
  wire::Micros duration = wire::forever;
  /// After a crash.
  bool restart = true;
};

struct FaultPlan {
  std::uint64_t seed = 0;
  std::vector<LinkRule> links = {};
  std::vector<FaultEvent> events = {};

  bool has(FaultEvent::Kind kind) const {
    return std::ranges::find(events, kind, &FaultEvent::kind) != events.end();
  }
};

}  // namespace chromesh::coordinator
