#pragma once

#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "chromesh/node/program/program.hpp"
#include "chromesh/protocol/accounts.hpp"
#include "chromesh/protocol/transcript.hpp"

namespace chromesh::daemon {

inline LinkUse use_of(const Message& message) {
  const std::size_t most = std::numeric_limits<std::uint32_t>::max();
  return {message.port, static_cast<std::uint32_t>(std::min(message.bits.size(), most))};
}

/// What the coordinator learns of one step.
struct StepAccount {
  std::span<const LinkUse> received;
  std::span<const LinkUse> sent;
  std::span<const Event> events;
  Round wake = never;
};

/// The one place where programs are stepped, by daemons and by the simulator alike. It records
/// what a program does and judges nothing: that is left to the coordinator.
class Stepper {
 public:
  /// Adds an empty message to the next step's inbox, for the caller to fill. Ports must ascend.
  Bits& deliver(Port port) {
    if (delivered_ == inbox_.size()) inbox_.emplace_back();
    Message& message = inbox_[delivered_++];
    message.port = port;
    message.bits.clear();
    return message.bits;
  }

  /// Steps the program on what was delivered. What the program throws passes through.
  void step(VertexProgram& program, VertexId id, Round round) {
    received_ = std::exchange(delivered_, 0);
    Step step(round, {inbox_.data(), received_}, result_);
    program.step(step);
    for (const Message& message : result_.sent)
      transcript_.add(round, id, message.port, message.bits);
  }

  /// The `oversize` fault: makes the last step's first message one bit longer than the cap.
  void exceed_cap(std::uint32_t cap_bits);

  /// These describe the last step, and last until the next delivery or step.
  std::span<Message> sent() { return result_.sent; }
  const StepResult& result() const { return result_; }
  StepAccount account();

  /// Covers every message of every step so far.
  const Transcript& transcript() const { return transcript_; }

 private:
  /// Never shrinks; the first `delivered_` count.
  std::vector<Message> inbox_;
  std::size_t delivered_ = 0;
  std::size_t received_ = 0;
  StepResult result_;
  std::vector<LinkUse> uses_;
  Transcript transcript_;
};

/// The text of the exception being handled, whatever its type.
std::string current_exception_text();

}  // namespace chromesh::daemon
