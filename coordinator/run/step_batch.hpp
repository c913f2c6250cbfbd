#pragma once

#include <optional>
#include <string>
#include <vector>

#include "chromesh/node/daemon/stepper.hpp"

namespace chromesh::coordinator {

/// The bits of a payload that lies in whole words from the start of `words` on.
inline void unpack(const std::uint64_t* words, std::uint32_t bits, Bits& payload) {
  for (; bits > 64; bits -= 64) payload.append(*words++, 64);
  if (bits > 0) payload.append(*words, bits);
}

/// What a stretch of a round's vertices did in the simulator, kept until the barrier takes it.
/// Different threads fill different batches, so no two share a cache line.
class alignas(64) StepBatch {
 public:
  void clear() {
    steps_.clear();
    uses_.clear();
    events_.clear();
    words_.clear();
    failure.reset();
  }

  void add(const StepResult& step) {
    steps_.push_back({static_cast<std::uint32_t>(step.sent.size()),
                      static_cast<std::uint32_t>(step.events.size()), step.wake});
    for (const Event& event : step.events) events_.push_back(event);
    for (const Message& message : step.sent) {
      uses_.push_back(daemon::use_of(message));
      for (const std::uint64_t word : message.bits.words()) words_.push_back(word);
    }
  }

  /// Calls `take(index, account)` for each step in order. The accounts leave out what was received.
  void for_each(const auto& take) const {
    const LinkUse* uses = uses_.data();
    const Event* events = events_.data();
    for (std::size_t index = 0; index < steps_.size(); ++index) {
      const Counts& step = steps_[index];
      take(index, daemon::StepAccount{{}, {uses, step.sent}, {events, step.events}, step.wake});
      uses += step.sent;
      events += step.events;
    }
  }

  std::size_t size() const { return steps_.size(); }

  /// The payloads that were sent, end to end, each in whole words.
  std::span<const std::uint64_t> words() const { return words_; }

  /// What the program after the last step threw.
  std::optional<std::string> failure;

 private:
  struct Counts {
    std::uint32_t sent, events;
    Round wake;
  };

  std::vector<Counts> steps_;
  std::vector<LinkUse> uses_;
  std::vector<Event> events_;
  std::vector<std::uint64_t> words_;
};

}  // namespace chromesh::coordinator
