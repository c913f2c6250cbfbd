#include "chromesh/protocol/tls_records.hpp"

#include <sodium/core.h>
#include <sodium/crypto_aead_chacha20poly1305.h>
#include <sodium/utils.h>

#include <algorithm>
#include <utility>

namespace chromesh::wire {
namespace {

constexpr std::uint8_t alert_record = 21;
constexpr std::uint8_t data_record = 23;
/// A header is this and two bytes of length. The true type is hidden after the content.
constexpr std::array<std::uint8_t, 3> record_opening{data_record, 3, 3};
constexpr std::size_t record_header_bytes = 5;
constexpr std::size_t max_content_bytes = std::size_t{1} << 14;
constexpr std::size_t tag_bytes = crypto_aead_chacha20poly1305_IETF_ABYTES;

}  // namespace

RecordCipher::RecordCipher(const Keys& keys) : keys_(keys) {
  static_assert(sizeof keys.key == crypto_aead_chacha20poly1305_IETF_KEYBYTES &&
                sizeof keys.iv == crypto_aead_chacha20poly1305_IETF_NPUBBYTES);
  if (sodium_init() < 0) throw std::runtime_error("libsodium could not start");
}

RecordCipher::~RecordCipher() { sodium_memzero(&keys_, sizeof keys_); }

// Under this cipher a key lasts for all 2^64 records, so it is never updated.
std::array<std::uint8_t, 12> RecordCipher::next_nonce() {
  std::array<std::uint8_t, 12> nonce = keys_.iv;
  for (std::size_t i = 0; i < sizeof sequence_; ++i)
    nonce[nonce.size() - 1 - i] ^= static_cast<std::uint8_t>(sequence_ >> (8 * i));
  ++sequence_;
  return nonce;
}

void RecordCipher::seal(ByteView head, ByteView body, Bytes& stream) {
  do {
    const ByteView piece = body.first(std::min(body.size(), max_content_bytes - head.size()));
    const std::size_t inner_bytes = head.size() + piece.size() + 1;
    const std::size_t length = inner_bytes + tag_bytes;
    stream.resize(stream.size() + record_header_bytes + length);
    std::uint8_t* const inner = &stream[stream.size() - length];
    std::uint8_t* const header = inner - record_header_bytes;
    std::ranges::copy(record_opening, header);
    header[3] = static_cast<std::uint8_t>(length >> 8);
    header[4] = static_cast<std::uint8_t>(length);
    *std::ranges::copy(piece, std::ranges::copy(head, inner).out).out = data_record;
    crypto_aead_chacha20poly1305_ietf_encrypt(inner, nullptr, inner, inner_bytes, header,
                                              record_header_bytes, nullptr, next_nonce().data(),
                                              keys_.key.data());
    head = {};
    body = body.subspan(piece.size());
  } while (!body.empty());
}

ByteView RecordCipher::open(ByteView stream, Bytes& content) {
  while (stream.size() >= record_header_bytes) {
    const std::size_t length = std::size_t{stream[3]} << 8 | stream[4];
    if (!std::ranges::equal(stream.first(record_opening.size()), record_opening) ||
        length <= tag_bytes || length > max_content_bytes + 1 + tag_bytes) {
      throw ProtocolError("TLS: a malformed record");
    }
    if (stream.size() < record_header_bytes + length) break;

    const std::size_t start = content.size();
    content.resize(start + length - tag_bytes);
    const bool authentic =
        crypto_aead_chacha20poly1305_ietf_decrypt(
            &content[start], nullptr, nullptr, &stream[record_header_bytes], length, stream.data(),
            record_header_bytes, next_nonce().data(), keys_.key.data()) == 0;
    // Zeros after the type are padding.
    std::size_t type_at = content.size() - 1;
    while (type_at > start && content[type_at] == 0) --type_at;
    const std::uint8_t type = content[type_at];
    content.resize(authentic && type == data_record ? type_at : start);
    if (!authentic) throw ProtocolError("TLS: a record is not authentic");
    if (type == alert_record) throw ProtocolError("TLS: closed by the peer");
    if (type != data_record) throw ProtocolError("TLS: an unexpected record");
    stream = stream.subspan(record_header_bytes + length);
  }
  return stream;
}

}  // namespace chromesh::wire
