#include "chromesh/coordinator/problems/coloring/chain_log.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <ostream>
#include <utility>

#include "chromesh/coordinator/core/change_json.hpp"
#include "chromesh/node/coloring/events.hpp"

namespace chromesh::coordinator {

using coloring::EventKind;

namespace {

Json line_of(const ShiftedChain& chain, const Network& network) {
  const auto names = [&](const std::vector<VertexId>& vertices) {
    Json list = Json::array();
    for (const VertexId vertex : vertices) list.push_back(network.name(vertex));
    return list;
  };
  Json line{{"epoch", chain.epoch}, {"steps", Json::array()}, {"color", chain.color}};
  for (const ShiftedChain::Step& step : chain.steps) {
    line["steps"].push_back(Json{{"center", network.name(step.center)},
                                 {"fan", names(step.fan)},
                                 {"path", names(step.path)}});
  }
  return line;
}

Json line_of(const Interlude& interlude, const Job& job) {
  if (interlude.change)
    return {{"change", json_of(job.history->changes()[*interlude.change], job.network)}};
  Json edges = Json::array();
  for (const auto& [edge, color] : interlude.recoloring) {
    edges.push_back(ends_as_json(edge, job.network));
    edges.back().push_back(color == no_value ? Json() : Json(color));
  }
  return {{"recolored", edges}};
}

}  // namespace

ChainLog::ChainLog(const Job& job)
    : job_(job), network_(job.network), open_at_start_(job.open_edges()) {
  if (job.may_change()) repairs_.emplace(job);
}

std::uint64_t ChainLog::open_edges() const {
  if (!repairs_) return open_at_start_ - std::min(open_at_start_, begun_);
  const std::uint64_t open = repairs_->uncolored_edges();
  return open - std::min(open, commits_.begun() - commits_.taken());
}

void ChainLog::add(Round round, VertexId vertex, Event event) {
  const auto kind = static_cast<EventKind>(event.kind);
  const auto name_by_runtime = [&](std::size_t value) {
    event.values[value] = raw(network_.vertex_told(VertexId{event.values[value]}));
  };
  if (kind == EventKind::greedy_edge || kind == EventKind::shifted_edge ||
      kind == EventKind::confirmed_color)
    name_by_runtime(0);
  if (kind == EventKind::shifted_fan_edge) name_by_runtime(4);
  if (repairs_) follow_history(round);

  if (kind == EventKind::greedy_edge) {
    ++stats_.greedy_edges;
    ++begun_;
    if (!is_wanted()) return;
    in_turn([this, vertex, neighbor = VertexId{event.values[0]}, color = event.values[1]] {
      hand_out(ShiftedChain{0, {{vertex, {neighbor}, {neighbor}}}, color});
    });
  } else if (kind == EventKind::confirmed_color && repairs_) {
    in_turn([this, edge = network_.edge_between(vertex, VertexId{event.values[0]}).value(),
             color = event.values[1]] {
      if (repairs_->color_of(edge) != color)
        hand_out(Interlude{.recoloring = repairs_->recolor({{edge, color}})});
    });
  } else if (kind == EventKind::disputed_color && repairs_) {
    in_turn([this, vertex, color = event.values[0]] {
      hand_out(Interlude{.recoloring = repairs_->drop(vertex, color)});
    });
  } else if (kind == EventKind::shifted_fan_edge || kind == EventKind::shifted_path_vertex) {
    const auto [epoch, root, step, place, value] = event.values;
    if (epoch != epoch_) end_epoch();
    epoch_ = epoch;
    if (kind == EventKind::shifted_fan_edge && step == 1 && place == 1) ++begun_;
    pieces_.push_back({root, step, kind == EventKind::shifted_path_vertex, place, vertex, value});
  } else if (kind == EventKind::trial_fan && !pieces_.empty()) {
    // The fans of the trials may share vertices, so each is handed out as soon as it is shifted.
    Piece last_leaf = pieces_.back();
    last_leaf.on_path = true;
    last_leaf.vertex = VertexId{std::exchange(last_leaf.value, event.values[0])};
    pieces_.push_back(last_leaf);
    add_chain(pieces_);
    pieces_.clear();
  } else if (kind == EventKind::committed_chain) {
    ++begun_;
    commits_.begin(round, vertex, event);
  } else if (kind == EventKind::shifted_edge) {
    commits_.add(round, vertex, event);
    add_committed(round);
  }
}

void ChainLog::in_turn(std::function<void()> action) {
  if (commits_.taken() == commits_.begun()) return action();
  waiting_.emplace_back(commits_.begun(), std::move(action));
}

void ChainLog::follow_history(Round round) {
  add_committed(round);
  const std::vector<Change>& changes = job_.history->changes();
  while (changes_followed_ < changes.size() && changes[changes_followed_].round <= round) {
    in_turn([this, number = changes_followed_++] {
      Recoloring outside_palette = repairs_->change(number);
      hand_out(Interlude{.change = number});
      hand_out(Interlude{.recoloring = std::move(outside_palette)});
    });
  }
}

void ChainLog::add_committed(Round round) {
  while (const std::optional<CommittedChain> chain = commits_.take(round)) {
    if (chain->whole) {
      count(chain->epoch, chain->step_count(), chain->edges.size());
      if (is_wanted()) hand_out(chain->in_steps());
    } else if (repairs_) {
      add_cut(*chain);
    }
    for (; !waiting_.empty() && waiting_.front().first <= commits_.taken(); waiting_.pop_front())
      waiting_.front().second();
  }
}

void ChainLog::add_cut(const CommittedChain& chain) {
  Recoloring shifted;
  for (std::size_t i = 0; i < chain.edges.size(); ++i) {
    const auto [far_end, color] = chain.edges[i];
    if (color == no_value || (i >= chain.leaves && chain.edges[i - 1].color == no_value)) continue;
    const auto edge =
        network_.edge_between(i < chain.leaves ? chain.root : chain.edges[i - 1].far_end, far_end);
    if (edge) shifted.emplace_back(*edge, color);
  }
  hand_out(Interlude{.recoloring = repairs_->recolor(std::move(shifted))});
}

void ChainLog::count(std::uint32_t epoch, std::uint32_t steps, std::uint64_t edges) {
  ++stats_.by_steps[steps];
  stats_.longest_chain = std::max(stats_.longest_chain, edges);
  stats_.shifted_edges += edges;
  stats_.epochs = epoch;
}

void ChainLog::finish() {
  add_committed(never);
  end_epoch();
  if (!repairs_) return;
  follow_history(never);
  repairs_->finish();
}

// The chains of an epoch share no vertex, so their order is free and the root names each.
void ChainLog::end_epoch() {
  std::ranges::sort(pieces_);
  for (auto first = pieces_.begin(); first != pieces_.end();) {
    const auto last = std::find_if(first, pieces_.end(),
                                   [&](const Piece& piece) { return piece.root != first->root; });
    add_chain({first, last});
    first = last;
  }
  pieces_.clear();
}

void ChainLog::add_chain(std::span<const Piece> pieces) {
  const std::uint32_t step_count = pieces.back().step;
  // Each fan's last edge is also its path's first, and each path's last is the next fan's first.
  const std::uint64_t edges =
      pieces.size() + 1 - std::min(pieces.size(), std::size_t{2} * step_count);
  count(epoch_, step_count, edges);
  if (!is_wanted()) return;

  std::vector<ShiftedChain::Step> steps(step_count);
  for (const Piece& piece : pieces) {
    ShiftedChain::Step& step = steps[piece.step - 1];
    if (piece.on_path) {
      step.path.push_back(piece.vertex);
    } else {
      step.center = piece.vertex;
      step.fan.push_back(VertexId{piece.value});
    }
  }
  hand_out(ShiftedChain{epoch_, std::move(steps), pieces.back().value});
}

void ChainLog::hand_out(ShiftedChain chain) {
  if (repairs_) repairs_->shift(chain);
  if (out_ != nullptr) *out_ << line_of(chain, network_) << '\n';
  if (keeps_) kept_.push_back(std::move(chain));
}

void ChainLog::hand_out(Interlude interlude) {
  if (!interlude.change && interlude.recoloring.empty()) return;
  if (out_ != nullptr) *out_ << line_of(interlude, job_) << '\n';
  interlude.after_chains = kept_.size();
  if (keeps_) interludes_.push_back(std::move(interlude));
}

}  // namespace chromesh::coordinator
