#include "chromesh/coordinator/engines/lockstep/inboxes.hpp"

#include "chromesh/node/program/radix_sort.hpp"

namespace chromesh::coordinator {

Inboxes::Inboxes(std::uint32_t vertices, bool sorted_ports)
    : vertices_(vertices), sorted_ports_(sorted_ports), wakes_(vertices) {
  calls_.reserve(vertices);
  waking_.reserve(vertices);
}

void Inboxes::post(const Outbox& outbox) {
  const auto offset = static_cast<std::uint32_t>(in_flight_.words.size());
  for (const Arrival& arrival : outbox.arrivals)
    in_flight_.arrivals.emplace_back(arrival).first_word += offset;
  in_flight_.words.insert(in_flight_.words.end(), outbox.words.begin(), outbox.words.end());
}

std::span<const Call> Inboxes::open(Round round, std::span<const VertexId> others) {
  // Senders came in order of ID, so a stable sort leaves each receiver's in that order.
  radix_sort(in_flight_.arrivals, arriving_.arrivals, vertices_,
             [](const Arrival& arrival) { return raw(arrival.receiver); });
  std::swap(arriving_, in_flight_);
  in_flight_.clear();
  for (const VertexId vertex : others) wakes_.set(raw(vertex), round);
  wakes_.take(round, waking_);

  calls_.clear();
  auto waking = waking_.begin();
  std::vector<Arrival>& arrivals = arriving_.arrivals;
  for (auto first = arrivals.begin(); first != arrivals.end();) {
    const VertexId receiver = first->receiver;
    for (; waking != waking_.end() && *waking <= raw(receiver); ++waking) {
      if (*waking != raw(receiver)) calls_.push_back({VertexId{*waking}, {}});
    }
    auto last = first;
    while (last != arrivals.end() && last->receiver == receiver) ++last;
    if (!sorted_ports_) std::ranges::sort(first, last, {}, &Arrival::port);
    calls_.push_back({receiver, {first, last}});
    first = last;
  }
  for (; waking != waking_.end(); ++waking) calls_.push_back({VertexId{*waking}, {}});
  return calls_;
}

}  // namespace chromesh::coordinator
