#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "chromesh/node/program/program.hpp"
#include "chromesh/node/program/record.hpp"

namespace chromesh {

/// Joins the messages that Links has cut from its streams.
class Reassembler {
 public:
  static constexpr std::uint32_t header_bits = 1;

  /// Takes one vertex's messages of a round. `decode(port, stream, start)` reads the whole records
  /// in `stream` from `start` on, and returns the offset at which they end.
  template <class Decode>
  void read(Round round, std::span<const Message> messages, std::uint32_t cap_bits,
            Decode&& decode) {
    const std::unique_ptr<Remainders> earlier = remainders_ ? take_remainders(round) : nullptr;
    for (const Message& message : messages) {
      if (message.bits.empty()) continue;
      const auto [stream, start] = message.bits.read(0, header_bits) == 0
                                       ? Stream{&message.bits, header_bits}
                                       : join(message, earlier.get());
      if (stream == nullptr) continue;
      const std::size_t end = decode(message.port, *stream, start);
      // Only a full message can have a continuation.
      if (message.bits.size() == cap_bits) keep(message.port, *stream, end, round);
    }
  }

 private:
  /// The beginnings of records that the messages of one round left unfinished.
  struct Remainders {
    Round round;
    std::map<Port, Bits> by_port;
  };

  /// The bits to decode, and where to start.
  using Stream = std::pair<const Bits*, std::size_t>;

  std::unique_ptr<Remainders> take_remainders(Round round);
  /// For a message that continues another; null if that one was lost.
  static Stream join(const Message& message, Remainders* earlier);
  void keep(Port port, const Bits& stream, std::size_t offset, Round round);

  std::unique_ptr<Remainders> remainders_;
};

/// A queue of records on each link, sent as fast as the cap allows.
///
/// Queued records form one stream per link, which is cut into messages of at most B bits: short
/// records share a message and long ones span several. The first bit of a message says whether it
/// continues the message of the round before. So a receiver that misses a message, or whose
/// sender gave up on a queue, loses whole records and never reads a wrong one.
class Links {
 public:
  Links(std::uint32_t degree, std::uint32_t cap_bits);

  /// The bits of records that fit in one message.
  static constexpr std::uint32_t room(std::uint32_t cap_bits) {
    return cap_bits - Reassembler::header_bits;
  }

  /// The rounds that `bits` of records need to cross an idle link.
  static constexpr std::uint64_t rounds_for(std::uint64_t bits, std::uint32_t cap_bits) {
    return (bits + room(cap_bits) - 1) / room(cap_bits);
  }

  template <class Record, class Widths>
  void send(Port port, Record&& record, const Widths& widths) {
    encode(record, widths, queue(port));
  }

  /// Calls `handle(port, record)` for each record that the step's inbox completes.
  template <class... Records, class Widths, class Handler>
  void receive(const Step& step, const Widths& widths, Handler&& handle) {
    incoming_.read(step.round(), step.inbox(), cap_bits_,
                   [&](Port port, const Bits& stream, std::size_t start) {
                     return decode_all<Records...>(
                         stream, start, widths, [&](const auto& record) { handle(port, record); });
                   });
  }

  /// Sends one message from each queue, and asks for the next round if more remains.
  void flush(Step& step);

  /// Whether every queue is empty.
  bool idle() const { return queues_.empty(); }

  /// For a port that came or went: gives up on its queue, and makes room for it if it is new.
  void reset(Port port);

  /// Gives up on all that is queued.
  void clear();

 private:
  /// `bits` starts with the header of a first message, so a short queue is that message as it is.
  struct Queue {
    Port port{};
    std::size_t sent_bits = 0;
    Bits bits;
  };

  Bits& queue(Port port);
  Bits take_message(Queue& queue) const;
  void note_place(Port port, std::size_t place);

  std::vector<Queue> queues_;  // only of the links that have something to send
  /// By port, one more than its place in queues_, or 0. Empty where a scan is faster.
  std::vector<std::uint32_t> queue_of_;
  Reassembler incoming_;
  std::uint32_t degree_;
  std::uint32_t cap_bits_;
};

}  // namespace chromesh
