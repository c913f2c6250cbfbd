// What a vertex remembers about chains. All of it is forgotten when the epoch ends.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "chromesh/node/coloring/fan.hpp"
#include "chromesh/node/coloring/records.hpp"

namespace chromesh::coloring {

/// A chain that this vertex is to extend, and the candidate chain F + P with which it does.
///
/// One with `step` j is an element of M_{j-1}(x), and puts x in S_{j-1}(e); its outcome then puts
/// x in D_{j-1}(e), Q_{j-1}(e) or B_{j-1}(e).
struct Candidate {
  ChainId chain{};
  std::uint32_t step = 1;
  Port first_leaf{};  ///< y
  /// The rest of the paper's tuple (e, z, α, β, xy); the first step has neither.
  std::optional<Inheritance> inheritance = {};
  VertexId previous_center{};

  std::optional<Fan> fan = {};
  Outcome outcome = Outcome::unknown;
  bool marked = false;  ///< x ∈ ζ_{j-1}(e): it is successful, or leads to a marked tip
};

/// This vertex's place on the path of a candidate chain; with step j, it is in R_j(e) unless the
/// candidate was abandoned.
struct PathHop {
  std::uint32_t step = 1;
  Walk walk;  ///< as it arrived
  Port back{};
  Port onward = no_port;
  Outcome outcome = Outcome::unknown;
  bool may_be_tip = false;    ///< it will be one if the candidate turns out hopeful
  bool leads_to_tip = false;  ///< it is a tip, or there is one further on
  bool status_sent = false;
};

/// How this vertex stands to the sets R_k(e) of one edge.
struct Nearness {
  std::uint32_t phase = 0;     ///< the least k for which it is in N²[R_k(e)]
  std::uint32_t distance = 0;  ///< the least distance to any of them
};

/// One of this vertex's places in a chosen chain. A chain may pass a vertex more than once.
struct Place {
  enum class Kind : std::uint8_t { center, leaf, path };
  Kind kind = Kind::center;
  std::uint32_t step = 1;
  std::uint32_t hop = 0;  ///< on a path; the fan's last leaf is hop 1
  Port back = no_port;
  Port onward = no_port;

  bool in_fan() const { return kind != Kind::path || hop == 1; }
};

/// A node of a chain's support tree. The chain is no tree in G, but its visits to vertices form
/// one, and since no edge is crossed twice in one direction, a port tells which visit is meant.
struct Visit {
  Port parent = no_port;   ///< none at the root
  std::uint32_t step = 0;  ///< to which the edge from the parent belongs; 0 at the root
  std::uint32_t hop = 0;   ///< the distance from that step's center
  bool is_center = false;  ///< of the next step, whose fan's leaves are then the children
  std::vector<Port> children = {};
};

/// This vertex's part in the chosen chain C_e.
struct Membership {
  std::vector<Place> places;
  std::vector<Visit> visits;
  std::vector<Recolor> recolors;  ///< what shifting the chain would do here
  bool meets_itself = false;

  /// The index of the visit whose parent, or one of whose children, is at `port`.
  std::optional<std::size_t> visit_below(Port port) const;
  std::optional<std::size_t> visit_above(Port port) const;
};

struct ChainState {
  std::map<ChainId, Candidate> candidates;
  std::map<CandidateId, PathHop> hops;
  std::map<ChainId, Nearness> nearness;
  std::map<ChainId, Membership> memberships;
  std::optional<ChainId> committed;

  /// The candidate that this vertex built as a marked tip of the path `id`, if it is one.
  Candidate* marked_tip_of(const CandidateId& id);
};

/// The map's value for the key, or null. Any record may refer to state that a stage cut short or
/// a lost message never set up, so receivers look it up with this and ignore what is missing.
template <class Map>
auto* find_in(Map& map, const typename Map::key_type& key) {
  const auto found = map.find(key);
  return found == map.end() ? nullptr : &found->second;
}

}  // namespace chromesh::coloring
