#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "chromesh/coordinator/core/observer.hpp"

namespace chromesh::coordinator {

/// Keeps the messages of chosen vertices, and checks every message against the model by itself,
/// from the payloads and not from the sizes that the barrier was told.
class Recording final : public Observer {
 public:
  /// Both logs give the round in which a message was sent, and this vertex's own port.
  struct Transcript {
    MessageLog sent;
    MessageLog received;
  };

  explicit Recording(const std::vector<VertexId>& watched);

  void begin(const Job& job) override { job_ = &job; }
  void message(const MessageKey& key, const Bits& bits) override;
  void round(const RoundRecord& record) override { active_rounds.push_back(record.round); }

  std::map<VertexId, Transcript> transcripts;
  std::vector<Round> active_rounds;
  std::uint64_t messages = 0;
  std::size_t largest_bits = 0;
  /// The first, if any.
  std::string violation;

 private:
  const Job* job_ = nullptr;
  MessageKey last_;
  std::set<Port> ports_used_;  // in the step of last_
};

/// The first message in which two lists differ, such as "other bits on port 2 in round 7".
std::optional<std::string> first_difference(const Job& job, std::span<const LoggedMessage> expected,
                                            std::span<const LoggedMessage> actual);

}  // namespace chromesh::coordinator
