#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "chromesh/coordinator/core/network.hpp"
#include "chromesh/node/program/eras.hpp"
#include "chromesh/protocol/control.hpp"

namespace chromesh::coordinator {

struct Job;

/// A change of the topology that has happened.
struct Change {
  wire::ChangeKind kind{};
  Round round;
  /// The edges that came or went with it, and the vertex that joined or left.
  std::vector<std::uint32_t> edges = {};
  VertexId vertex{};
  /// Whether it was not planned, but given up for lost.
  bool lost = false;

  /// If all programs were restarted in its round: what they were told.
  std::optional<wire::Changes::Restart> restart = {};
  /// From its round until the next round with a change. Changes of one round share these.
  std::uint64_t messages = 0;
  std::uint64_t repair_rounds = 0;

  bool adds() const { return kind == wire::ChangeKind::link_up || kind == wire::ChangeKind::join; }
  bool is_of_vertex() const {
    return kind == wire::ChangeKind::leave || kind == wire::ChangeKind::join;
  }
};

/// "link 'a' - 'b' goes down", safe to print on a terminal.
std::string describe(const Change& change, const Network& network);

/// What has become of a job's network in a run. A change costs the links that it touches.
class History {
 public:
  /// Tries the plan out. Throws InputError if the algorithm could not restart where it would have
  /// to.
  explicit History(const Job& job);

  /// Goes back to before round 1.
  void reset();

  /// The round of the next change, or `never`.
  Round next_round() const;
  /// Makes the changes that are due in a round that opens, and returns what vertices are told.
  std::optional<wire::Changes> advance(Round round);
  void count(Round round, std::uint64_t messages);

  /// These are gone for good, and leave the graph as `round` opens.
  void lose_link(std::uint32_t edge, Round round);
  void lose_vertex(VertexId vertex, Round round);
  /// For losses that no round comes after. Nobody is told, and so nobody restarts.
  void finish();
  bool is_lost(std::uint32_t edge) const { return !lost_edges_.empty() && lost_edges_[edge]; }

  const std::vector<Change>& changes() const { return changes_; }
  bool is_up(std::uint32_t edge) const { return up_.empty() || up_[edge]; }
  bool is_present(VertexId vertex) const { return present_.empty() || present_[raw(vertex)]; }
  std::uint32_t vertices() const { return vertices_; }
  std::uint64_t edges() const { return edges_; }
  std::uint32_t max_degree() const { return max_degree_; }

  Era era() const { return eras_.back(); }
  Era era_at(Round round) const;
  std::uint64_t restarts() const { return eras_.size() - 1; }
  /// That of the algorithm, and from the first change on "repair".
  std::string_view stage(Round round) const;
  /// Whether any algorithm of the plan's restarts does.
  bool needs_bipartite() const { return needs_bipartite_; }

  /// The graph as it is now, and for each of its edges the position among the network's.
  struct Snapshot {
    topology::Graph graph;
    std::vector<std::uint32_t> edges;

    /// Of values for the network's edges, those of its own.
    EdgeValues select(const EdgeValues& values) const;
  };
  Snapshot snapshot() const;

 private:
  void make(Change change, wire::Changes& told);
  void set_link(std::uint32_t edge, bool up, wire::Changes& told);
  std::optional<wire::Changes::Restart> due_restart();

  const Job& job_;
  Restarts restarts_;
  bool needs_bipartite_ = false;

  std::size_t next_planned_ = 0;
  std::deque<Change> losses_;
  std::vector<Change> changes_;
  std::vector<Era> eras_;
  wire::Changes::Restart told_;

  /// All are empty if the job cannot change.
  std::vector<bool> up_;
  std::vector<bool> present_;
  std::vector<bool> lost_edges_;
  std::vector<bool> lost_vertices_;
  std::vector<std::uint32_t> degrees_;
  /// How many vertices have each degree.
  std::vector<std::uint32_t> with_degree_;
  std::uint32_t vertices_ = 0;
  std::uint64_t edges_ = 0;
  std::uint32_t max_degree_ = 0;
};

}  // namespace chromesh::coordinator
