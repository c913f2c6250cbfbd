#include "chromesh/protocol/keys.hpp"

#include <fmt/format.h>
#include <openssl/rand.h>
#include <sodium/crypto_shorthash_siphash24.h>
#include <sodium/crypto_verify_16.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "chromesh/support/errors.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::wire {
namespace {

constexpr std::size_t min_token_bytes = 16;
constexpr std::size_t max_token_bytes = 4096;

}  // namespace

Key random_key() {
  Key key;
  if (RAND_bytes(key.data(), sizeof key) != 1) throw std::runtime_error("no random numbers");
  return key;
}

// OpenSSL's gives the same codes, but its dispatch took a twelfth of a round of small daemons.
Key mac(const Key& key, ByteView text) {
  static_assert(sizeof(Key) == crypto_shorthash_siphashx24_KEYBYTES);
  Key code;
  crypto_shorthash_siphashx24(code.data(), text.data(), text.size(), key.data());
  return code;
}

bool is_mac(const Key& key, ByteView text, ByteView claimed) {
  const Key expected = mac(key, text);
  return claimed.size() == expected.size() &&
         crypto_verify_16(expected.data(), claimed.data()) == 0;
}

Token::Token(std::string_view text, const std::string& source) {
  constexpr std::string_view space = " \t\r\n";
  const std::size_t first = text.find_first_not_of(space);
  if (first != std::string_view::npos) {
    text_ = text.substr(first, text.find_last_not_of(space) - first + 1);
  }
  if (text_.size() < min_token_bytes || text.size() > max_token_bytes) {
    throw InputError(fmt::format(
        "{}: a token must have {} to {} characters; make one with: openssl rand -hex 32",
        printable(source), min_token_bytes, max_token_bytes));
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
    throw InputError(fmt::format("{}: cannot read the token: {}", printable(path),
                                 std::generic_category().message(error)));
  }
  return {text, path};
}

}  // namespace chromesh::wire
