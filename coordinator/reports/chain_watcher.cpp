#include "chromesh/coordinator/reports/chain_watcher.hpp"

#include "chromesh/node/coloring/events.hpp"

namespace chromesh::coordinator {

void ChainWatcher::begin(const Network& network, const Algorithm& algorithm) {
  if (algorithm.event_names() != coloring::event_names()) {
    if (out_ != nullptr) throw InputError("--chains: this algorithm builds no chains");
    return;
  }
  for (std::uint32_t id = 0; id < network.vertices(); ++id) {
    names_.push_back(&network.name(VertexId{id}));
  }
  log_.emplace([this](VertexId id) { return std::string_view(*names_.at(raw(id))); }, out_);
  if (kept_ != nullptr) log_->keep_in(*kept_);
}

void ChainWatcher::event(VertexId vertex, const Event& event) {
  if (log_) log_->add(vertex, event);
}

std::optional<ChainStats> ChainWatcher::finish() {
  if (!log_) return {};
  log_->finish();
  return log_->stats();
}

}  // namespace chromesh::coordinator
