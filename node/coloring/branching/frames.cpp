#include "chromesh/node/coloring/branching/frames.hpp"

#include <vector>

#include "chromesh/node/program/links.hpp"

namespace chromesh::coloring::branching {
namespace {

/// The records of a message, to be queued as they are.
struct Encoded {
  struct NoTag {
    static constexpr unsigned tag = 0;
  };
  static constexpr unsigned tag = 0;
  const Bits& message;

  void fields(auto& field, NoTag /*widths*/) const {
    for (std::size_t at = Reassembler::header_bits; at < message.size(); at += 64) {
      const auto width = static_cast<unsigned>(std::min<std::size_t>(64, message.size() - at));
      field("", message.read(at, width), width);
    }
  }
};

class Frames final : public VertexProgram {
 public:
  Frames(std::unique_ptr<VertexProgram> program, std::uint32_t degree, std::uint32_t cap_bits,
         std::uint64_t frame_rounds)
      : program_(std::move(program)),
        outgoing_(degree, cap_bits),
        cap_bits_(cap_bits),
        frame_rounds_(frame_rounds) {}

  void step(Step& step) override {
    const std::uint64_t frame = frame_of(step.round().tick, frame_rounds_);
    for (const PortChange& change : step.changes()) {
      outgoing_.reset(change.port);
      std::erase_if(waiting_, [&](const Message& message) { return message.port == change.port; });
      changes_.push_back(change);
    }
    const std::vector<Message> inbox = joined_so_far(step);
    if (step.round() == first_round_of(frame)) step_program(step, frame, inbox);
    send_due(step, first_round_of(frame + 1));
    if (wake_ != never) step.wake_at(first_round_of(wake_.tick));
    if (!changes_.empty()) step.wake_at(first_round_of(frame + 1));
  }

  std::vector<Color> output() const override {
    std::vector<Color> colors = program_->output();
    for (const PortChange& change : changes_) {
      colors.resize(std::max<std::size_t>(colors.size(), raw(change.port) + 1));
      colors[raw(change.port)] = no_color;
    }
    return colors;
  }

 private:
  Round first_round_of(std::uint64_t frame) const { return {0, (frame - 1) * frame_rounds_ + 1}; }

  std::vector<Message> joined_so_far(const Step& step) {
    std::vector<Message> messages;
    incoming_.read(step.round(), step.inbox(), cap_bits_,
                   [&](Port port, const Bits& stream, std::size_t start) {
                     Bits& bits = messages.emplace_back(Message{port, {}}).bits;
                     bits.append(0, Reassembler::header_bits);
                     bits.append(stream, start, stream.size() - start);
                     return start;
                   });
    return messages;
  }

  void step_program(Step& step, std::uint64_t frame, std::span<const Message> inbox) {
    StepResult result;
    Step whole({0, frame}, inbox, result, changes_);
    program_->step(whole);
    changes_.clear();
    for (const Event& event : result.events) step.emit(event);
    waiting_ = std::move(result.sent);
    wake_ = result.wake;
  }

  /// A message leaves so late that its last part arrives just as the next frame begins.
  void send_due(Step& step, Round arrival) {
    for (const Message& message : waiting_) {
      const Round start{
          0, arrival.tick -
                 Links::rounds_for(message.bits.size() - Reassembler::header_bits, cap_bits_)};
      if (start == step.round())
        outgoing_.send(message.port, Encoded{message.bits}, Encoded::NoTag{});
      if (start > step.round()) step.wake_at(start);
    }
    outgoing_.flush(step);
    if (step.round().next() == arrival) waiting_ = std::vector<Message>();
  }

  std::unique_ptr<VertexProgram> program_;
  Links outgoing_;
  Reassembler incoming_;
  std::vector<Message> waiting_;     // what the program sent in this frame
  std::vector<PortChange> changes_;  // that it hears of in the next frame
  Round wake_ = never;               // the frame that the program asked for
  std::uint32_t cap_bits_;
  std::uint64_t frame_rounds_;
};

}  // namespace

std::unique_ptr<VertexProgram> in_frames(std::unique_ptr<VertexProgram> program,
                                         std::uint32_t degree, std::uint32_t cap_bits,
                                         std::uint64_t frame_rounds) {
  return std::make_unique<Frames>(std::move(program), degree, cap_bits, frame_rounds);
}

}  // namespace chromesh::coloring::branching
