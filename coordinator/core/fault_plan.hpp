// What --faults asks for. Vertices are positions in the graph's names.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "chromesh/protocol/bytes.hpp"
#include "chromesh/protocol/enums.hpp"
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
  std::optional<wire::JitterShape> jitter_shape = {};
  /// The chances, for each datagram, that a burst of losses begins and that it ends.
  std::optional<std::pair<double, double>> burst = {};
  std::optional<double> rate_kbit = {};
  std::optional<double> resend_ms = {};
  /// In place of `delay_ms`, for every link: a delay for each of the graph's edges.
  std::vector<double> edge_delays_ms = {};
  /// "distance" or an attribute's name, if the delay is taken from there.
  std::string delay_from = {};
};

inline constexpr std::array<std::string_view, 4> jitter_shape_names{"uniform", "exponential",
                                                                    "lognormal", "pareto"};

/// The delay of each message between the coordinator and a daemon. The two parts add up.
struct ControlPath {
  double delay_ms = 0;
  /// The coordinator stands here, and reaches each vertex by the path of least delay.
  std::optional<std::uint32_t> at = {};
};

/// Rules for one vertex apply after those for all.
struct VertexRule {
  std::optional<std::uint32_t> vertex = {};
  double step_ms = 0;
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

/// A change of the topology. Unlike other events, it fires in its very round.
struct PlannedChange {
  wire::ChangeKind kind{};
  std::uint64_t round = 0;
  /// The edge that comes or goes, or those that a vertex joins with.
  std::vector<std::uint32_t> edges = {};
  /// The one that joins or leaves.
  std::uint32_t vertex = 0;
};

inline constexpr std::array<std::string_view, 4> change_names{"link_down", "link_up", "leave",
                                                              "join"};

struct FaultPlan {
  std::uint64_t seed = 0;
  std::vector<LinkRule> links = {};
  std::vector<FaultEvent> events = {};
  std::optional<ControlPath> control = {};
  std::vector<VertexRule> vertices = {};
  /// By round.
  std::vector<PlannedChange> changes = {};
  /// If changes add anything: the graph, followed by every vertex and edge that they add. Positions
  /// in the plan refer to this one.
  std::shared_ptr<const topology::Graph> whole_graph = {};

  /// Of the graph that the plan is for, with those that join.
  std::uint32_t vertices_ever(const topology::Graph& graph) const {
    return whole_graph ? whole_graph->vertices() : graph.vertices();
  }
  bool delays_links() const {
    return std::ranges::any_of(links, [](const LinkRule& rule) {
      return rule.delay_ms > 0.0 || !rule.delay_from.empty();
    });
  }
  bool has(FaultEvent::Kind kind) const {
    return std::ranges::find(events, kind, &FaultEvent::kind) != events.end();
  }
};

}  // namespace chromesh::coordinator
