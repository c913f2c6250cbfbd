#include "chromesh/coordinator/problems/coloring/commit_log.hpp"

#include <algorithm>
#include <utility>

namespace chromesh::coordinator {

// Before the shift, each edge had the color that the one before it has now.
std::size_t CommittedChain::path_end(std::size_t first) const {
  std::size_t last = std::min(first + 2, edges.size() - 1);
  while (last + 1 < edges.size() && edges[last].color == edges[last - 2].color) ++last;
  return last;
}

std::uint32_t CommittedChain::step_count() const {
  std::uint32_t steps = 0;
  for (std::size_t first = leaves - 1; first < edges.size(); first = path_end(first) + 1) ++steps;
  return steps;
}

ShiftedChain CommittedChain::in_steps() const {
  ShiftedChain chain{epoch, {}, edges.back().color};
  for (std::size_t first = leaves - 1; first < edges.size(); first = path_end(first) + 1) {
    ShiftedChain::Step& step = chain.steps.emplace_back();
    if (chain.steps.size() == 1) {
      step.center = root;
      for (std::size_t leaf = 0; leaf < leaves; ++leaf) step.fan.push_back(edges[leaf].far_end);
    } else {
      step.center = edges[first - 1].far_end;
      step.fan = {edges[first - 2].far_end, edges[first].far_end};
    }
    const std::size_t last = path_end(first);
    for (std::size_t edge = first; edge <= last; ++edge) step.path.push_back(edges[edge].far_end);
  }
  return chain;
}

void CommitLog::begin(Round round, VertexId root, const Event& committed_chain) {
  constexpr std::size_t usual_edges = 4;
  const auto& values = committed_chain.values;
  if (latest_.size() <= raw(root)) latest_.resize(std::size_t{raw(root)} + 1);
  const std::uint64_t earlier = std::exchange(latest_[raw(root)], first_ + entries_.size());
  entries_.push_back({{root, values[0], values[2]}, values[1], earlier, round.tick, values[3]});
  entries_.back().chain.edges.reserve(usual_edges);
}

void CommitLog::add(Round round, VertexId vertex, const Event& shifted_edge) {
  const auto [root, port, place, color, is_last] = shifted_edge.values;
  std::uint64_t number = root < latest_.size() ? latest_[root] : 0;
  // A port that has changed its link may have two chains under way.
  while (number >= first_ && (entries_[number - first_].port != port ||
                              entries_[number - first_].due_at(place) != round.tick)) {
    number = entries_[number - first_].earlier;
  }
  if (number < first_ || place == 0) return;
  Entry& entry = entries_[number - first_];
  if (entry.chain.edges.size() < place) entry.chain.edges.resize(place);
  entry.chain.edges[place - 1] = {vertex, color};
  ++entry.heard;
  entry.has_end = entry.has_end || is_last != 0;
}

std::optional<CommittedChain> CommitLog::take(Round round) {
  if (entries_.empty()) return {};
  Entry& entry = entries_.front();
  entry.chain.whole = entry.is_whole();
  if (!entry.chain.whole && round <= Round{0, entry.due_at(entry.chain.edges.size() + 1)})
    return {};
  CommittedChain chain = std::move(entry.chain);
  ++first_;
  entries_.pop_front();
  return chain;
}

}  // namespace chromesh::coordinator
