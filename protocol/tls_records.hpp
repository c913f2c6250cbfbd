// The records of an established TLS 1.3 connection under TLS_CHACHA20_POLY1305_SHA256, as in
// section 5 of RFC 8446. The cipher is libsodium's. A round wakes each daemon for one short record
// each way, and OpenSSL's path to the same bytes was a fifth of all that a round costs.
#pragma once

#include <array>

#include "chromesh/protocol/bytes.hpp"

namespace chromesh::wire {

/// One direction of a connection. It cannot be copied, as a copy would repeat its nonces.
class RecordCipher {
 public:
  struct Keys {
    std::array<std::uint8_t, 32> key;
    std::array<std::uint8_t, 12> iv;
  };

  explicit RecordCipher(const Keys& keys);
  RecordCipher(const RecordCipher&) = delete;
  RecordCipher& operator=(const RecordCipher&) = delete;
  ~RecordCipher();

  /// Appends records that hold `head`, which is short, and then `body`.
  void seal(ByteView head, ByteView body, Bytes& stream);

  /// Appends the content of the stream's whole records, and returns what is left of the stream.
  /// Throws ProtocolError for anything but authentic data in its order.
  ByteView open(ByteView stream, Bytes& content);

 private:
  std::array<std::uint8_t, 12> next_nonce();

  Keys keys_;
  std::uint64_t sequence_ = 0;
};

}  // namespace chromesh::wire
