#pragma once

#include <span>
#include <utility>
#include <vector>

#include "chromesh/node/program/program.hpp"
#include "chromesh/protocol/control.hpp"

namespace chromesh {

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
  void exceed_cap(std::uint32_t cap_bits) {
    if (result_.sent.empty()) result_.sent.emplace_back();
    Bits& bits = result_.sent.front().bits;
    while (bits.size() <= cap_bits) bits.append(0, 1);
  }

  /// These describe the last step, and last until the next delivery or step.
  std::span<Message> sent() { return result_.sent; }
  const StepResult& result() const { return result_; }
  /// The simulator delivers the messages itself, and so has no use for `with_received`.
  void add_to(wire::Report& report, VertexId id, bool with_received) const {
    const std::size_t received = with_received ? received_ : 0;
    report.steps.push_back({id, count(received), count(result_.sent.size()),
                            count(result_.events.size()), result_.wake});
    for (const Message& message : std::span(inbox_).first(received)) {
      report.uses.push_back({message.port, count(message.bits.size())});
    }
    for (const Message& message : result_.sent) {
      report.uses.push_back({message.port, count(message.bits.size())});
    }
    for (const Event& event : result_.events) report.events.push_back(event);
  }

  /// Covers every message of every step so far.
  const Transcript& transcript() const { return transcript_; }

 private:
  static std::uint32_t count(std::size_t size) {
    return static_cast<std::uint32_t>(std::min<std::size_t>(size, UINT32_MAX));
  }

  /// Never shrinks; the first `delivered_` count.
  std::vector<Message> inbox_;
  std::size_t delivered_ = 0;
  std::size_t received_ = 0;
  StepResult result_;
  Transcript transcript_;
};

}  // namespace chromesh
