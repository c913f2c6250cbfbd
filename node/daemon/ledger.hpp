#pragma once

#include <algorithm>
#include <vector>

#include "chromesh/protocol/control.hpp"

namespace chromesh::daemon {

/// The messages of one turn that a daemon sent, or gave to its programs. The coordinator gets their
/// flows, and the list behind one only if it asks.
class Ledger {
 public:
  explicit Ledger(std::uint32_t peers) : flows_(peers) {}

  /// A message of a later turn replaces all earlier ones.
  void add(wire::Turn turn, wire::Peer peer, const wire::Key& key, const wire::Listed& message) {
    if (std::exchange(turn_, turn) != turn) {
      for (const Entry& entry : entries_) flows_[entry.peer] = {};
      entries_.clear();
    }
    entries_.push_back({peer, message});
    wire::Flow& flow = flows_[peer];
    flow = {peer, flow.count + 1, flow.digest + wire::digest(key, message.bits)};
  }

  void write_flows(wire::Turn turn, std::vector<wire::Flow>& flows) const {
    flows.clear();
    if (turn != turn_) return;
    std::ranges::copy_if(flows_, std::back_inserter(flows), &wire::Flow::count);
  }

  wire::Listing list(const wire::ListRequest& request) const {
    wire::Listing listing{request};
    if (request.turn != turn_) return listing;
    for (const Entry& entry : entries_) {
      if (entry.peer == request.peer) listing.messages.push_back(entry.message);
    }
    return listing;
  }

 private:
  struct Entry {
    wire::Peer peer;
    wire::Listed message;
  };

  wire::Turn turn_ = 0;
  std::vector<wire::Flow> flows_;  // by peer
  std::vector<Entry> entries_;
};

}  // namespace chromesh::daemon
