#pragma once

#include <optional>
#include <set>
#include <vector>

#include "chromesh/coordinator/core/observer.hpp"

namespace chromesh::coordinator {

/// Keeps the messages of chosen vertices, and checks every message against the model by itself,
/// from the payloads and not from the sizes that the barrier was told.
class Recording final : public Observer {
 public:
  /// Both logs give the round in which a message was sent, and this vertex's own port. The vertex
  /// in their keys is always 0.
  struct Transcript {
    MessageLog sent;
    MessageLog received;
  };

  /// Watches all of so many vertices.
  explicit Recording(std::uint32_t vertices);
  /// From now on watches only these, which ascend.
  void narrow(std::vector<VertexId> watched);

  const std::vector<VertexId>& watched() const { return watched_; }
  const Transcript& of(VertexId vertex) const { return transcripts_[raw(vertex)]; }

  void begin(const Job& job) override { job_ = &job; }
  void message(const MessageKey& key, const Bits& bits) override;
  void round(const RoundRecord& record) override { active_rounds.push_back(record.round); }

  std::vector<Round> active_rounds;
  std::uint64_t messages = 0;
  std::size_t largest_bits = 0;
  /// The first, if any.
  std::string violation;

 private:
  const Job* job_ = nullptr;
  std::vector<VertexId> watched_;
  std::vector<bool> is_watched_;
  std::vector<Transcript> transcripts_;
  MessageKey last_;
  std::set<Port> ports_used_;  // in the step of last_
};

/// Sorted, and without those of later rounds.
std::vector<LoggedMessage> messages_through(const MessageLog& log, Round last);

struct MessageDifference {
  Round round;
  /// Such as "other bits on port 2 in round 7".
  std::string text;
};

std::optional<MessageDifference> first_difference(const Job& job,
                                                  std::span<const LoggedMessage> expected,
                                                  std::span<const LoggedMessage> actual);

}  // namespace chromesh::coordinator
