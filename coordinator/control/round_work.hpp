#pragma once

#include <map>
#include <vector>

#include "chromesh/coordinator/control/placement.hpp"
#include "chromesh/coordinator/core/barrier.hpp"
#include "chromesh/node/program/wake_queue.hpp"
#include "chromesh/protocol/journal.hpp"

namespace chromesh::coordinator {

/// The barrier's dealings with daemons: tells each what to expect in a round, and compares what the
/// two ends of each flow report. A round costs the pairs of daemons that talk in it.
class RoundWork {
 public:
  template <class Message>
  using BySeat = std::vector<std::pair<wire::Seat, Message>>;

  RoundWork(const Job& job, const Placement& placement, Barrier& barrier);

  /// As Barrier::open().
  bool open();
  /// The open round's order for each seat that has work in it.
  BySeat<wire::Open> orders(wire::Turn turn, std::span<const VertexId> oversize) const;
  /// The flows that a seat is to receive in the open round, by peer.
  std::span<const std::pair<wire::Seat, wire::Flow>> inbound(wire::Seat seat) const;

  /// Throws wire::ProtocolError for a report that cannot be of its seat and of the open round.
  void check(const wire::Report& report) const;
  /// Has the barrier judge all the round's reports. Throws RunStopped.
  void judge(const wire::ClosedRoundRecord& round);

  /// Counts the late messages. Where that takes the lists behind a flow, or where the ends of one
  /// disagree, there is a dispute, and this returns what to ask.
  BySeat<wire::ListRequest> compare(wire::Turn turn, wire::ClosedRoundRecord& round);
  bool in_dispute() const { return !disputes_.empty(); }
  /// Takes any listing of the open round, as the receiver knows its links, and settles the dispute
  /// that it completes. Throws RunStopped, naming the link.
  void hear(wire::Seat receiver, const wire::Listing& listing, wire::ClosedRoundRecord& round);

  /// The receiver of a seat's listing, and that listing with the receiver's peer and link ends.
  /// Throws wire::ProtocolError for links that are not those of the flow.
  std::pair<wire::Seat, wire::Listing> at_receiver(wire::Seat seat, wire::Listing listing) const;
  /// What to ask whom, for the senders' list of a flow to `receiver`.
  std::pair<wire::Seat, wire::ListRequest> ask_sender(wire::Turn turn, wire::Seat receiver,
                                                      wire::Peer peer) const;

  void close(const wire::ClosedRoundRecord& round);

  /// The seat gets no more orders, and its flows are no longer expected or compared.
  void retire(wire::Seat seat);

  /// A vertex of the seat that waited for the open round, if one did.
  std::optional<VertexId> waker(wire::Seat seat) const;

 private:
  /// By wire::Side.
  using Lists = std::array<std::optional<std::vector<wire::Listed>>, 2>;

  RoundTiming timing_of(const wire::ClosedRoundRecord& round);
  void check_peer(wire::Seat seat, wire::Peer peer) const;
  /// Nothing if the lists are the same.
  std::optional<std::uint64_t> count_late(const std::vector<wire::Listed>& sent,
                                          const std::vector<wire::Listed>& received) const;

  const Job& job_;
  const Placement& placement_;
  Barrier& barrier_;
  WakeQueue wakes_;
  std::vector<wire::Seat> waking_;
  std::vector<VertexId> wakers_;  // by seat
  std::vector<bool> retired_;
  /// By receiver, and then by its peer.
  BySeat<wire::Flow> inbound_;
  std::map<std::pair<wire::Seat, wire::Peer>, Lists> disputes_;
  wire::Micros barrier_free_{};
};

}  // namespace chromesh::coordinator
