#include "chromesh/coordinator/problems/coloring/chain_log.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <ostream>
#include <utility>

#include "chromesh/node/coloring/events.hpp"

namespace chromesh::coordinator {

using coloring::EventKind;

void ChainLog::add(VertexId vertex, const Event& event) {
  const auto kind = static_cast<EventKind>(event.kind);
  if (kind == EventKind::greedy_edge) {
    ++stats_.greedy_edges;
    ++begun_;
    const VertexId neighbor{event.values[0]};
    if (!is_wanted()) return;
    hand_out({0, {{vertex, {neighbor}, {neighbor}}}, event.values[1]});
  } else if (kind == EventKind::shifted_fan_edge || kind == EventKind::shifted_path_vertex) {
    const auto [epoch, root, step, place, value] = event.values;
    if (epoch != epoch_) finish();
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
    commits_.begin(vertex, event);
  } else if (kind == EventKind::shifted_edge) {
    commits_.add(vertex, event);
    add_committed(false);
  }
}

void ChainLog::add_committed(bool at_end) {
  while (const std::optional<CommittedChain> chain = commits_.take(at_end)) {
    count(chain->epoch, chain->step_count(), chain->edges.size());
    if (is_wanted()) hand_out(chain->in_steps());
  }
}

void ChainLog::count(std::uint32_t epoch, std::uint32_t steps, std::uint64_t edges) {
  ++stats_.by_steps[steps];
  stats_.longest_chain = std::max(stats_.longest_chain, edges);
  stats_.shifted_edges += edges;
  stats_.epochs = epoch;
}

// The chains of an epoch share no vertex, so their order is free and the root names each.
void ChainLog::finish() {
  add_committed(true);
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
  hand_out({epoch_, std::move(steps), pieces.back().value});
}

void ChainLog::hand_out(ShiftedChain chain) {
  if (out_ != nullptr) write(chain);
  if (keeps_) kept_.push_back(std::move(chain));
}

void ChainLog::write(const ShiftedChain& chain) {
  using Json = nlohmann::ordered_json;
  const auto names = [&](const std::vector<VertexId>& vertices) {
    Json list = Json::array();
    for (const VertexId vertex : vertices) list.push_back(network_.name(vertex));
    return list;
  };
  Json line{{"epoch", chain.epoch}, {"steps", Json::array()}, {"color", chain.color}};
  for (const ShiftedChain::Step& step : chain.steps) {
    line["steps"].push_back(Json{{"center", network_.name(step.center)},
                                 {"fan", names(step.fan)},
                                 {"path", names(step.path)}});
  }
  *out_ << line << '\n';
}

}  // namespace chromesh::coordinator
