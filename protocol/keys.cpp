#include "chromesh/protocol/keys.hpp"

#include <fmt/core.h>
#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <openssl/rand.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

namespace chromesh::wire {
namespace {

constexpr std::size_t min_token_bytes = 16;
constexpr std::size_t max_token_bytes = 4096;

EVP_MAC_CTX* new_siphash() {
  const std::unique_ptr<EVP_MAC, void (*)(EVP_MAC*)> mac(EVP_MAC_fetch(nullptr, "SIPHASH", nullptr),
                                                         EVP_MAC_free);
  EVP_MAC_CTX* context = mac ? EVP_MAC_CTX_new(mac.get()) : nullptr;
  if (context == nullptr) throw std::runtime_error("this OpenSSL does not offer SipHash");
  return context;
}

}  // namespace

Key random_key() {
  Key key;
  if (RAND_bytes(key.data(), sizeof key) != 1) throw std::runtime_error("no random numbers");
  return key;
}

Mac::Mac() : context_(new_siphash(), EVP_MAC_CTX_free) {}

Key Mac::code(const Key& key, ByteView text) {
  Key result;
  std::size_t written = 0;
  if (EVP_MAC_init(context_.get(), key.data(), key.size(), nullptr) != 1 ||
      EVP_MAC_update(context_.get(), text.data(), text.size()) != 1 ||
      EVP_MAC_final(context_.get(), result.data(), &written, result.size()) != 1 ||
      written != result.size()) {
    throw std::runtime_error("OpenSSL could not compute a SipHash");
  }
  return result;
}

bool Mac::verify(const Key& key, ByteView text, ByteView claimed) {
  const Key expected = code(key, text);
  return claimed.size() == expected.size() &&
         CRYPTO_memcmp(expected.data(), claimed.data(), expected.size()) == 0;
}

Token::Token(std::string_view text, const std::string& source) {
  constexpr std::string_view space = " \t\r\n";
  const std::size_t first = text.find_first_not_of(space);
  if (first != std::string_view::npos) {
    text_ = text.substr(first, text.find_last_not_of(space) - first + 1);
  }
  if (text_.size() < min_token_bytes || text.size() > max_token_bytes) {
    throw std::invalid_argument(fmt::format(
        "{}: a token must have {} to {} characters; make one with: openssl rand -hex 32", source,
        min_token_bytes, max_token_bytes));
  }
}

Token Token::random() {
  std::string text;
  for (const Key& half : {random_key(), random_key()}) {
    for (const std::uint8_t byte : half) text += fmt::format("{:02x}", byte);
  }
  return {text, "a new token"};
}

Token Token::from_file(const std::string& path) {
  std::string text(max_token_bytes + 1, '\0');
  std::FILE* file = std::fopen(path.c_str(), "rbe");
  int error = errno;
  if (file != nullptr) {
    text.resize(std::fread(text.data(), 1, text.size(), file));
    error = std::ferror(file) != 0 ? errno : 0;
    std::fclose(file);
  }
  if (error != 0) {
    throw std::invalid_argument(
        fmt::format("{}: cannot read the token: {}", path, std::generic_category().message(error)));
  }
  return {text, path};
}

}  // namespace chromesh::wire
