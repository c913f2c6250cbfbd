#include "chromesh/protocol/secure_channel.hpp"

#include <fmt/format.h>
#include <openssl/err.h>
#include <openssl/ssl.h>

#include <algorithm>

namespace chromesh::wire {
namespace {

constexpr std::string_view identity = "chromesh";
/// A few messages of a run are as large as a daemon's share of the graph. Their room is given back.
constexpr std::size_t max_idle_bytes = std::size_t{64} * 1024;

/// Empties OpenSSL's queue of errors, and describes the first, which caused the others.
std::string take_tls_error(const char* otherwise) {
  const char* detail = nullptr;
  const unsigned long error = ERR_get_error_all(nullptr, nullptr, nullptr, &detail, nullptr);
  if (error == 0) return otherwise;
  // Not every error has words, but `openssl errstr` takes its number.
  const char* reason = ERR_reason_error_string(error);
  std::string text = reason != nullptr ? reason : fmt::format("error {:08X}", error);
  if (detail != nullptr && *detail != '\0') text += fmt::format(" ({})", detail);
  ERR_clear_error();
  return text;
}

void require(bool succeeded, const char* step) {
  if (succeeded) return;
  throw std::runtime_error(
      fmt::format("OpenSSL could not {}: {}", step, take_tls_error("it gave no reason")));
}

// A system's first choice may be P-384, at ten times the cost for each of thousands of daemons.
// A list is refused whole if one group is missing, as X25519 is under FIPS; the system's own stays.
void prefer_cheap_groups(SSL_CTX* context) {
  for (const char* groups : {"X25519:P-256", "P-256"}) {
    if (SSL_CTX_set1_groups_list(context, groups) == 1) break;
  }
  // A stale error would be taken for that of a later read.
  ERR_clear_error();
}

unsigned copy_key(SSL* ssl, unsigned char* key, unsigned room) {
  const ByteView own = static_cast<TlsContext*>(SSL_CTX_get_app_data(SSL_get_SSL_CTX(ssl)))->key();
  if (own.size() > room) return 0;
  std::ranges::copy(own, key);
  return static_cast<unsigned>(own.size());
}

unsigned client_key(SSL* ssl, const char* /*hint*/, char* name, unsigned name_room,
                    unsigned char* key, unsigned room) {
  if (identity.size() >= name_room) return 0;
  name[identity.copy(name, name_room)] = '\0';
  return copy_key(ssl, key, room);
}

unsigned server_key(SSL* ssl, const char* name, unsigned char* key, unsigned room) {
  return name == identity ? copy_key(ssl, key, room) : 0;
}

void drain(BIO* buffer, Bytes& bytes) {
  std::size_t count = BIO_ctrl_pending(buffer);
  if (count == 0) return;
  bytes.resize(bytes.size() + count);
  require(BIO_read_ex(buffer, &bytes[bytes.size() - count], count, &count) == 1,
          "hand over its bytes");
}

// The server finds that the binder is wrong. Which alert it then sends depends on its release.
bool means_wrong_key(int reason) {
  return reason == SSL_R_BINDER_DOES_NOT_VERIFY || reason == SSL_R_TLSV1_ALERT_DECRYPT_ERROR ||
         reason == SSL_R_SSLV3_ALERT_ILLEGAL_PARAMETER;
}

}  // namespace

TlsContext::TlsContext(Role role, const Token& token)
    : role_(role), context_(SSL_CTX_new(TLS_method()), SSL_CTX_free) {
  SSL_CTX* context = context_.get();
  require(context != nullptr, "set up TLS with this system's configuration");
  const std::string text = "chromesh control key\n" + token.text();
  require(EVP_Digest(text.data(), text.size(), key_.data(), nullptr, EVP_sha256(), nullptr) == 1,
          "hash the token with SHA-256");

  require(SSL_CTX_set_min_proto_version(context, TLS1_3_VERSION) == 1, "choose TLS 1.3");
  require(SSL_CTX_set_ciphersuites(context, "TLS_AES_128_GCM_SHA256") == 1,
          "choose TLS_AES_128_GCM_SHA256");
  prefer_cheap_groups(context);
  require(SSL_CTX_set_app_data(context, this) == 1, "keep the key");
  SSL_CTX_set_num_tickets(context, 0);
  SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);
  if (role == Role::coordinator) {
    SSL_CTX_set_psk_server_callback(context, server_key);
  } else {
    SSL_CTX_set_psk_client_callback(context, client_key);
    // No authority is trusted, so a server that answers with a certificate is refused.
    SSL_CTX_set_verify(context, SSL_VERIFY_PEER, nullptr);
  }
}

SecureChannel::SecureChannel(const TlsContext& context, Path path)
    : ssl_(SSL_new(context.context_.get()), SSL_free), path_(path) {
  require(ssl_ != nullptr, "make a connection");
  // Reading ahead would take what follows the handshake for records.
  SSL_set_read_ahead(ssl_.get(), path == Path::network ? 1 : 0);
  SSL_set_bio(ssl_.get(), BIO_new(BIO_s_mem()), BIO_new(BIO_s_mem()));
  require(SSL_get_rbio(ssl_.get()) != nullptr && SSL_get_wbio(ssl_.get()) != nullptr,
          "make a connection's buffers");
  if (context.role_ == TlsContext::Role::coordinator) {
    SSL_set_accept_state(ssl_.get());
  } else {
    SSL_set_connect_state(ssl_.get());
    shake_hands();
  }
}

void SecureChannel::shake_hands() {
  const int result = SSL_do_handshake(ssl_.get());
  drain(SSL_get_wbio(ssl_.get()), output_);
  if (result != 1) return expect_more_input(result);
  if (SSL_session_reused(ssl_.get()) != 1) throw WrongToken();
  established_ = true;
  if (path_ == Path::network) return;
  drain(SSL_get_rbio(ssl_.get()), plain_);
  ssl_.reset();
}

void SecureChannel::expect_more_input(int result) {
  if (SSL_get_error(ssl_.get(), result) == SSL_ERROR_WANT_READ) return;
  const bool wrong_key = !established_ && means_wrong_key(ERR_GET_REASON(ERR_peek_error()));
  const std::string cause = take_tls_error("closed by the peer");
  if (wrong_key) throw WrongToken();
  throw ProtocolError("TLS: " + cause);
}

void SecureChannel::feed(ByteView bytes) {
  if (bytes.empty()) return;
  plain_.erase(plain_.begin(), plain_.begin() + static_cast<std::ptrdiff_t>(consumed_));
  consumed_ = 0;
  if (!ssl_) return append(plain_, bytes);
  std::size_t count = 0;
  BIO* input = SSL_get_rbio(ssl_.get());
  require(BIO_write_ex(input, bytes.data(), bytes.size(), &count) == 1, "buffer its input");
  if (!established_) shake_hands();

  std::array<std::uint8_t, 4096> piece;
  while (established_ && ssl_ &&
         (SSL_has_pending(ssl_.get()) == 1 || BIO_ctrl_pending(input) > 0)) {
    const int result = SSL_read_ex(ssl_.get(), piece.data(), piece.size(), &count);
    drain(SSL_get_wbio(ssl_.get()), output_);
    if (result != 1) return expect_more_input(result);
    append(plain_, {piece.data(), count});
  }
}

void SecureChannel::release_message() {
  if (consumed_ <= max_idle_bytes) return;
  plain_ = Bytes(plain_.begin() + static_cast<std::ptrdiff_t>(consumed_), plain_.end());
  consumed_ = 0;
}

std::optional<ByteView> SecureChannel::next_message() {
  release_message();
  const ByteView rest = ByteView(plain_).subspan(consumed_);
  if (rest.size() < sizeof(std::uint32_t)) return {};
  const auto size = number_at<std::uint32_t>(rest, 0);
  if (size > max_message_bytes) throw ProtocolError(fmt::format("a message of {} bytes", size));
  if (rest.size() - sizeof size < size) return {};
  consumed_ += sizeof size + size;
  return rest.subspan(sizeof size, size);
}

void SecureChannel::seal(std::size_t start) {
  const std::size_t size = output_.size() - start - sizeof(std::uint32_t);
  if (size > max_message_bytes) {
    throw std::length_error("a control message would pass 1 GiB; use more daemons");
  }
  for (std::size_t i = 0; i < sizeof(std::uint32_t); ++i)
    output_[start + i] = static_cast<std::uint8_t>(size >> (8 * i));
  if (!ssl_) return;

  const Bytes frame(output_.begin() + static_cast<std::ptrdiff_t>(start), output_.end());
  output_.resize(start);
  // Piece by piece, or OpenSSL's buffer would grow to the largest message.
  for (ByteView left = frame; !left.empty();) {
    std::size_t count = std::min(left.size(), max_idle_bytes);
    require(SSL_write_ex(ssl_.get(), left.data(), count, &count) == 1, "encrypt a message");
    drain(SSL_get_wbio(ssl_.get()), output_);
    left = left.subspan(count);
  }
}

void SecureChannel::drop_output(std::size_t count) {
  sent_ += count;
  if (sent_ < output_.size()) return;
  sent_ = 0;
  output_.clear();
  if (output_.capacity() > max_idle_bytes) output_.shrink_to_fit();
}

}  // namespace chromesh::wire
