#include "chromesh/coordinator/core/history.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/core/job.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {

using wire::ChangeKind;

std::string describe(const Change& change, const Network& network) {
  if (change.is_of_vertex()) {
    return fmt::format("vertex {} {} with {}", network.label(change.vertex),
                       change.lost     ? "is lost"
                       : change.adds() ? "joins"
                                       : "leaves",
                       count_of(change.edges.size(), "link"));
  }
  const auto [source, target] = network.ends_of(change.edges[0]);
  return fmt::format("link {} - {} {}", network.label(source.vertex), network.label(target.vertex),
                     change.lost     ? "is lost"
                     : change.adds() ? "comes up"
                                     : "goes down");
}

History::History(const Job& job) : job_(job), restarts_(job.entry, job.parameters) {
  reset();
  if (job.options.faults.changes.empty()) return;
  for (Round round = next_round(); round != never; round = next_round()) {
    try {
      advance(round);
    } catch (const std::invalid_argument& error) {
      throw InputError(fmt::format("algorithm {}, after the changes of round {}: {}",
                                   job.entry.name, round.tick, error.what()));
    }
    needs_bipartite_ = needs_bipartite_ || era().algorithm->needs_bipartite();
  }
  reset();
}

void History::reset() {
  const Network& network = job_.network;
  next_planned_ = 0;
  losses_.clear();
  changes_.clear();
  eras_ = {{job_.algorithm.get()}};
  told_ = {job_.parameters.vertices, job_.parameters.max_degree};
  vertices_ = job_.graph.vertices();
  edges_ = job_.graph.edges.size();
  max_degree_ = network.max_degree();
  if (!job_.may_change()) return;

  up_.assign(edges_, true);
  up_.resize(network.graph().edges.size());
  lost_edges_.assign(up_.size(), false);
  lost_vertices_.assign(network.vertices(), false);
  present_.assign(network.vertices(), false);
  degrees_.assign(network.vertices(), 0);
  with_degree_.assign(std::size_t{max_degree_} + 1, 0);
  for (std::uint32_t id = 0; id < network.vertices(); ++id) {
    present_[id] = !job_.is_to_come(VertexId{id});
    for (const std::uint32_t edge : network.edges(VertexId{id}))
      degrees_[id] += up_[edge] ? 1U : 0U;
    ++with_degree_[degrees_[id]];
  }
  while (max_degree_ > 0 && with_degree_[max_degree_] == 0) --max_degree_;
}

Round History::next_round() const {
  const std::vector<PlannedChange>& planned = job_.options.faults.changes;
  return std::min(losses_.empty() ? never : losses_.front().round,
                  next_planned_ < planned.size() ? Round{0, planned[next_planned_].round} : never);
}

void History::lose_link(std::uint32_t edge, Round round) {
  if (lost_edges_[edge]) return;
  lost_edges_[edge] = true;
  losses_.push_back({.kind = ChangeKind::link_down, .round = round, .edges = {edge}, .lost = true});
}

void History::lose_vertex(VertexId vertex, Round round) {
  lost_vertices_[raw(vertex)] = true;
  for (const std::uint32_t edge : job_.network.edges(vertex)) lost_edges_[edge] = true;
  losses_.push_back({.kind = ChangeKind::leave, .round = round, .vertex = vertex, .lost = true});
}

std::optional<wire::Changes> History::advance(Round round) {
  if (round < next_round()) return {};
  const std::size_t first = changes_.size();
  wire::Changes told;
  for (; !losses_.empty(); losses_.pop_front()) make(std::move(losses_.front()), told);
  while (next_round() <= round) {
    const PlannedChange& planned = job_.options.faults.changes[next_planned_++];
    make({planned.kind, round, planned.edges, job_.network.id_at(planned.vertex)}, told);
  }
  told.restart = due_restart();
  if (!told.restart) return told;
  told_ = *told.restart;
  eras_.push_back({&restarts_.algorithm(told_.vertices, told_.max_degree), round.tick - 1});
  for (Change& change : std::span(changes_).subspan(first)) change.restart = told_;
  return told;
}

void History::finish() {
  wire::Changes untold;
  for (; !losses_.empty(); losses_.pop_front()) make(std::move(losses_.front()), untold);
}

// Whatever part of a planned change concerns something that has been lost is left out.
void History::make(Change change, wire::Changes& told) {
  const std::uint32_t id = raw(change.vertex);
  const bool adds = change.adds();
  if (change.is_of_vertex() && (present_[id] == adds || (adds && lost_vertices_[id]))) return;
  if (change.kind == ChangeKind::leave) {
    const std::span<const std::uint32_t> own = job_.network.edges(change.vertex);
    change.edges.assign(own.begin(), own.end());
  }
  std::erase_if(change.edges, [&](std::uint32_t edge) {
    return up_[edge] == adds || (adds && lost_edges_[edge]);
  });
  if (!change.is_of_vertex() && change.edges.empty()) return;

  if (change.kind == ChangeKind::join) told.vertices.push_back({change.kind, {change.vertex}});
  for (const std::uint32_t edge : change.edges) set_link(edge, adds, told);
  if (change.kind == ChangeKind::leave) told.vertices.push_back({change.kind, {change.vertex}});
  if (change.is_of_vertex()) {
    present_[id] = adds;
    vertices_ = adds ? vertices_ + 1 : vertices_ - 1;
  }
  changes_.push_back(std::move(change));
}

void History::set_link(std::uint32_t edge, bool up, wire::Changes& told) {
  const Network& network = job_.network;
  up_[edge] = up;
  edges_ = up ? edges_ + 1 : edges_ - 1;
  for (const FarEnd& end : network.ends_of(edge)) {
    told.vertices.push_back(
        {up ? ChangeKind::link_up : ChangeKind::link_down, {end.vertex, end.port}});
    std::uint32_t& degree = degrees_[raw(end.vertex)];
    --with_degree_[degree];
    degree = up ? degree + 1 : degree - 1;
    ++with_degree_[degree];
    max_degree_ = std::max(max_degree_, degree);
  }
  while (max_degree_ > 0 && with_degree_[max_degree_] == 0) --max_degree_;
}

// A degree that has fallen matters only to a palette that follows it.
std::optional<wire::Changes::Restart> History::due_restart() {
  const std::uint32_t vertices =
      vertices_ > told_.vertices ? job_.network.vertices() : told_.vertices;
  const std::uint64_t palette = era().algorithm->palette();
  if (max_degree_ > told_.max_degree ||
      (max_degree_ < told_.max_degree && !job_.options.assumed_degree && palette > 0 &&
       restarts_.algorithm(vertices, max_degree_).palette() < palette)) {
    return {{vertices, max_degree_}};
  }
  if (vertices != told_.vertices) return {{vertices, told_.max_degree}};
  return {};
}

void History::count(Round round, std::uint64_t messages) {
  if (messages == 0) return;
  for (auto change = changes_.rbegin();
       change != changes_.rend() && change->round == changes_.back().round; ++change) {
    change->messages += messages;
    change->repair_rounds = round.tick - change->round.tick + 1;
  }
}

Era History::era_at(Round round) const {
  if (eras_.size() == 1) return eras_[0];
  return *std::prev(std::ranges::lower_bound(eras_, round.tick, {}, &Era::rounds_before));
}

std::string_view History::stage(Round round) const {
  return !changes_.empty() && round >= changes_[0].round ? "repair" : job_.algorithm->stage(round);
}

EdgeValues History::Snapshot::select(const EdgeValues& values) const {
  EdgeValues own;
  own.reserve(edges.size());
  for (const std::uint32_t edge : edges) own.push_back(values[edge]);
  return own;
}

History::Snapshot History::snapshot() const {
  const Network& network = job_.network;
  const topology::Graph& whole = network.graph();
  std::vector<std::uint32_t> kept;
  for (std::uint32_t position = 0; position < whole.vertices(); ++position) {
    if (is_present(network.id_at(position))) kept.push_back(position);
  }
  if (whole.vertices() > job_.graph.vertices()) {
    std::ranges::sort(kept, [&](std::uint32_t a, std::uint32_t b) {
      return natural_less(whole.names[a], whole.names[b]);
    });
  }
  Snapshot now;
  std::vector<std::uint32_t> places(whole.vertices());
  for (const std::uint32_t position : kept) {
    places[position] = now.graph.vertices();
    now.graph.names.push_back(whole.names[position]);
    if (!whole.positions.empty()) now.graph.positions.push_back(whole.positions[position]);
    if (!whole.labels.empty()) now.graph.labels.push_back(whole.labels[position]);
  }
  for (std::uint32_t edge = 0; edge < whole.edges.size(); ++edge) {
    if (!is_up(edge)) continue;
    now.graph.edges.push_back({places[whole.edges[edge].source], places[whole.edges[edge].target]});
    now.edges.push_back(edge);
  }
  return now;
}

}  // namespace chromesh::coordinator
