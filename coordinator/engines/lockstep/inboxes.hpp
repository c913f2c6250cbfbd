#pragma once

#include <span>
#include <vector>

#include "chromesh/node/program/wake_queue.hpp"
#include "chromesh/protocol/bits.hpp"

namespace chromesh::coordinator {

/// A message in flight.
struct Arrival {
  VertexId receiver{};
  Port port{};
  std::uint32_t bits = 0;
  /// Where its payload starts among those of its round, which lie end to end in whole words.
  std::uint32_t first_word = 0;
};

struct Outbox {
  std::vector<Arrival> arrivals;
  std::vector<std::uint64_t> words;

  void add(VertexId receiver, Port port, const Bits& payload) {
    arrivals.push_back({receiver, port, static_cast<std::uint32_t>(payload.size()),
                        static_cast<std::uint32_t>(words.size())});
    for (const std::uint64_t word : payload.words()) words.push_back(word);
  }
  void clear() {
    arrivals.clear();
    words.clear();
  }
};

/// A vertex that is to step in the open round.
struct Call {
  VertexId vertex{};
  /// In order of port.
  std::span<const Arrival> arrivals;
};

/// Carries the simulator's messages from one round to the next, and knows who steps in each. A
/// round costs its active vertices.
class Inboxes {
 public:
  /// `sorted_ports`: whether a vertex's ports are in order of its neighbors' IDs.
  Inboxes(std::uint32_t vertices, bool sorted_ports);

  WakeQueue& wakes() { return wakes_; }
  /// In order of the senders' IDs.
  void post(const Outbox& outbox);

  /// Delivers what has been posted. Returns the vertices that have a message, are due to wake, or
  /// are among `others`, in order of ID.
  std::span<const Call> open(Round round, std::span<const VertexId> others);

  const std::uint64_t* words(const Arrival& arrival) const {
    return arriving_.words.data() + arrival.first_word;
  }
  void unpack(const Arrival& arrival, Bits& payload) const {
    const std::uint64_t* word = words(arrival);
    std::uint32_t bits = arrival.bits;
    for (; bits > 64; bits -= 64) payload.append(*word++, 64);
    if (bits > 0) payload.append(*word, bits);
  }

 private:
  std::uint32_t vertices_;
  bool sorted_ports_;
  WakeQueue wakes_;
  std::vector<std::uint32_t> waking_;
  std::vector<Call> calls_;
  Outbox arriving_;
  Outbox in_flight_;
};

}  // namespace chromesh::coordinator
