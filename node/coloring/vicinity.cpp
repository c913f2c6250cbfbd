#include "chromesh/node/coloring/vicinity.hpp"

namespace chromesh::coloring::vicinity {
namespace {

// A notice goes on only if it brings the set closer than before: the neighbors have otherwise
// heard the same, of this phase or an earlier one. So a link carries at most two per edge e.
void learn(const Context& context, ChainId chain, Nearness news, Port from) {
  const auto [known, is_new] = context.chains().nearness.try_emplace(chain, news);
  if (!is_new && known->second.distance <= news.distance) return;
  known->second.distance = news.distance;
  if (news.distance < 2) context.send_to_all(Notice{chain, news.phase, news.distance == 1}, from);
}

}  // namespace

void announce(const Context& context, ChainId chain, std::uint32_t phase) {
  learn(context, chain, {phase, 0}, no_port);
}

void receive(const Context& context, Port from, const Notice& notice) {
  learn(context, notice.chain, {notice.phase, notice.second_hop ? 2U : 1U}, from);
}

bool near_earlier_than(const ChainState& chains, ChainId chain, std::uint32_t phase) {
  const Nearness* nearness = find_in(chains.nearness, chain);
  return nearness != nullptr && nearness->phase < phase;
}

}  // namespace chromesh::coloring::vicinity
