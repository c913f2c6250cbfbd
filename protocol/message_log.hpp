#pragma once

#include <cstdint>
#include <vector>

#include "chromesh/protocol/bits.hpp"
#include "chromesh/protocol/ids.hpp"

namespace chromesh {

/// When and where a message left or arrived.
struct MessageKey {
  Round round;
  VertexId vertex{};
  Port port{};

  friend auto operator<=>(const MessageKey&, const MessageKey&) = default;
};

struct LoggedMessage {
  MessageKey key;
  Bits bits;

  friend bool operator==(const LoggedMessage&, const LoggedMessage&) = default;
};

/// Messages packed into words, at about 40 bytes each. Logs can be joined by joining their words.
class MessageLog {
 public:
  MessageLog() = default;
  /// Throws wire::ProtocolError if the words end in the middle of a message.
  explicit MessageLog(std::vector<std::uint64_t> words);

  void add(const MessageKey& key, const Bits& bits);
  const std::vector<std::uint64_t>& words() const { return words_; }

  /// The offsets of the messages in the order of their keys, for at().
  std::vector<std::size_t> sorted_offsets() const;
  LoggedMessage at(std::size_t offset) const;
  MessageKey key_at(std::size_t offset) const;
  /// In the order of adding.
  std::vector<std::size_t> offsets() const;
  std::vector<LoggedMessage> sorted() const;

 private:
  std::size_t after(std::size_t offset) const;

  std::vector<std::uint64_t> words_;
};

}  // namespace chromesh
