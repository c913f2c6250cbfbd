#pragma once

#include <span>
#include <utility>
#include <vector>

#include "chromesh/node/program/program.hpp"
#include "chromesh/protocol/accounts.hpp"
#include "chromesh/protocol/transcript.hpp"

namespace chromesh {

/// The one place where programs are stepped and held to the model, by daemons and by the simulator
/// alike. It records what a program does, and leaves the verdict to the coordinator.
class Stepper {
 public:
  explicit Stepper(std::uint32_t cap_bits) : cap_bits_(cap_bits) {}

  /// Adds an empty message to the next step's inbox, for the caller to fill. Ports must ascend.
  Bits& deliver(Port port) {
    if (delivered_ == inbox_.size()) inbox_.emplace_back();
    Message& message = inbox_[delivered_++];
    message.port = port;
    message.bits.clear();
    return message.bits;
  }

  struct Vertex {
    VertexProgram& program;
    VertexId id;
    std::uint32_t degree;
    /// The `oversize` fault: its first message is made one bit longer than the cap.
    bool oversize = false;
  };

  /// Steps the program on what was delivered, and adds that to the totals. A program that throws
  /// has done nothing. The result lasts until the next step, and its `wake` lies ahead.
  StepResult& step(const Vertex& vertex, Round round, StepTotals& totals) {
    Step step(round, {inbox_.data(), std::exchange(delivered_, 0)}, result_);
    ++totals.steps;
    try {
      vertex.program.step(step);
    } catch (...) {
      note_failure(vertex.id, totals);
      return result_;
    }
    for (const Message& message : result_.sent)
      transcript_.add(round, vertex.id, message.port, message.bits);
    if (vertex.oversize) exceed_cap();
    if (!result_.sent.empty()) check_messages(vertex, totals);
    if (result_.wake <= round) {
      totals.add(Breach{.kind = wire::BreachKind::early_wake,
                        .vertex = vertex.id,
                        .wake = std::exchange(result_.wake, never)});
    }
    for (const Event& event : result_.events) count(totals.events, event.kind);
    return result_;
  }

  /// Covers every message of every step so far.
  const Transcript& transcript() const { return transcript_; }

 private:
  void check_messages(const Vertex& vertex, StepTotals& totals) {
    using enum wire::BreachKind;
    if (last_sent_on_.size() < vertex.degree) last_sent_on_.resize(vertex.degree);
    ++sending_steps_;
    for (const Message& message : result_.sent) {
      const auto bits =
          static_cast<std::uint32_t>(std::min<std::size_t>(message.bits.size(), UINT32_MAX));
      count(totals.sizes, bits);
      if (raw(message.port) >= vertex.degree) {
        totals.add(Breach{no_link, vertex.id, message.port, bits});
      } else if (bits > cap_bits_) {
        totals.add(Breach{above_cap, vertex.id, message.port, bits});
      } else if (std::exchange(last_sent_on_[raw(message.port)], sending_steps_) ==
                 sending_steps_) {
        totals.add(Breach{second_message, vertex.id, message.port, bits});
      }
    }
  }

  [[gnu::cold]] void note_failure(VertexId id, StepTotals& totals);
  [[gnu::cold]] void exceed_cap();

  std::uint32_t cap_bits_;
  /// Never shrinks; the first `delivered_` count.
  std::vector<Message> inbox_;
  std::size_t delivered_ = 0;
  StepResult result_;
  Transcript transcript_;
  /// For each port number, the last of the sending steps that used it.
  std::vector<std::uint64_t> last_sent_on_;
  std::uint64_t sending_steps_ = 0;
};

}  // namespace chromesh
