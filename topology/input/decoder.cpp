#include "chromesh/topology/input/decoder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/input/bytes.hpp"

namespace chromesh::topology {
namespace {

constexpr std::size_t longest_character_bytes = 4;

char32_t unit_at(std::string_view bytes, std::size_t unit_bytes, bool big_endian) {
  char32_t unit = 0;
  for (std::size_t i = 0; i < unit_bytes; ++i) {
    unit = unit << 8 | static_cast<unsigned char>(bytes[big_endian ? i : unit_bytes - 1 - i]);
  }
  return unit;
}

std::string declared_encoding(std::string_view start) {
  start = trim(start.substr(0, 200));
  if (!start.starts_with("<?xml")) return "";
  start = start.substr(0, start.find("?>"));
  const std::size_t open = start.find_first_of("\"'", start.find("encoding"));
  if (open == std::string_view::npos) return "";
  const std::string name(start.substr(open + 1, start.find(start[open], open + 1) - open - 1));
  // Editors change a file's Unicode encoding and leave its declaration as it was.
  return lowercase(name).starts_with("utf") ? "" : name;
}

/// Tells UTF-8 with a stray byte, which is an error, from a file in a code page.
bool is_mostly_utf8(std::string_view bytes) {
  std::ptrdiff_t balance = 0;
  while (!bytes.empty()) {
    const std::size_t length = utf8_sequence_bytes(bytes);
    if (length != 1) balance += length == 0 ? -1 : 1;
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return balance >= 0;
}

void decode_windows1252(std::string_view& bytes, std::string& text) {
  constexpr std::u16string_view from_0x80 =
      u"€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
  static_assert(from_0x80.size() == 32);
  for (; !bytes.empty(); bytes.remove_prefix(1)) {
    const auto byte = static_cast<unsigned char>(bytes[0]);
    const char32_t character = byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80U] : byte;
    if (character == 0xfffd) return;
    append_utf8(text, character);
  }
}

}  // namespace

void Decoder::append(std::string_view chunk, bool last, std::string& text) {
  const std::string joined = pending_.empty() ? "" : std::move(pending_.append(chunk));
  std::string_view bytes = joined.empty() ? chunk : joined;
  const std::size_t from = text.size();
  const auto stuck = [&] { return bytes.size() >= (last ? 1 : longest_character_bytes); };

  if (kind_ == Kind::unopened) open(bytes);
  if (kind_ == Kind::ascii_so_far || kind_ == Kind::utf8) decode_utf8(bytes, text);
  if (kind_ == Kind::ascii_so_far && stuck() && !is_mostly_utf8(bytes)) {
    kind_ = Kind::windows1252;
    name_ = "UTF-8 or Windows-1252";
    guessed_ = true;
  }
  if (kind_ == Kind::windows1252) decode_windows1252(bytes, text);
  if (kind_ == Kind::wide) decode_wide(bytes, text);
  if (kind_ == Kind::other) decode_other(bytes, text);
  pending_ = bytes;

  const std::size_t zero = text.find('\0', from);
  if (zero != std::string::npos) text.resize(zero);
  unify_line_ends(text, from);
  if (zero != std::string::npos) throw Unreadable("a zero byte: this is not a text file");
  if (stuck()) {
    throw Unreadable(fmt::format("byte 0x{:02x} is not valid in {}; save the file as UTF-8",
                                 static_cast<unsigned char>(bytes[0]), printable(name_)));
  }
}

void Decoder::open(std::string_view& bytes) {
  if (bytes.starts_with("\ufeff")) {
    bytes.remove_prefix(3);
    name_ = "UTF-8";
  } else if (open_wide(bytes, true) || (name_.empty() && open_wide(bytes, false))) {
    return;
  }
  if (name_.empty()) name_ = declared_encoding(bytes);
  open_named();
}

/// Without a mark, it goes by the first characters: most of them are ASCII in any graph file.
bool Decoder::open_wide(std::string_view& bytes, bool by_mark) {
  constexpr std::array<std::pair<std::size_t, bool>, 4> layouts = {
      {{4, false}, {4, true}, {2, false}, {2, true}}};
  for (const auto& [unit_bytes, big_endian] : layouts) {
    const std::size_t units = std::min<std::size_t>(bytes.size() / unit_bytes, by_mark ? 1 : 64);
    std::size_t telling = 0;
    for (std::size_t i = 0; i < units; ++i) {
      const char32_t unit = unit_at(bytes.substr(i * unit_bytes), unit_bytes, big_endian);
      if (by_mark ? unit == 0xfeff : unit >= '\t' && unit < 0x80) ++telling;
    }
    if (3 * telling <= units) continue;
    if (by_mark) bytes.remove_prefix(unit_bytes);
    kind_ = Kind::wide;
    unit_bytes_ = unit_bytes;
    big_endian_ = big_endian;
    name_ = fmt::format("UTF-{}", 8 * unit_bytes);
    return true;
  }
  return false;
}

void Decoder::open_named() {
  const std::string name = lowercase(name_);
  if (name.empty() || is_one_of(name, "ascii us-ascii")) {
    kind_ = Kind::ascii_so_far;
    name_ = "UTF-8";
  } else if (is_one_of(name, "utf-8 utf8")) {
    kind_ = Kind::utf8;
  } else if (is_one_of(name, "windows-1252 cp1252 iso-8859-1 latin1 latin-1")) {
    kind_ = Kind::windows1252;
  } else {
    iconv_t converter = iconv_open("UTF-8", name.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
      throw Unreadable(fmt::format("this system does not know the encoding {}", quote(name_)));
    }
    converter_.reset(converter);
    kind_ = Kind::other;
  }
}

void Decoder::decode_utf8(std::string_view& bytes, std::string& text) {
  std::size_t valid = 0;
  while (valid < bytes.size()) {
    if (static_cast<unsigned char>(bytes[valid]) < 0x80) {
      ++valid;
      continue;
    }
    const std::size_t length = utf8_sequence_bytes(bytes.substr(valid));
    if (length == 0) break;
    kind_ = Kind::utf8;
    valid += length;
  }
  text += bytes.substr(0, valid);
  bytes.remove_prefix(valid);
}

void Decoder::decode_wide(std::string_view& bytes, std::string& text) const {
  while (bytes.size() >= unit_bytes_) {
    char32_t character = unit_at(bytes, unit_bytes_, big_endian_);
    std::size_t length = unit_bytes_;
    if (unit_bytes_ == 2 && (character & 0xfc00) == 0xd800 && bytes.size() >= 4) {
      const char32_t low = unit_at(bytes.substr(2), 2, big_endian_);
      if ((low & 0xfc00) != 0xdc00) return;
      character = 0x10000 + ((character & 0x3ff) << 10 | (low & 0x3ff));
      length = 4;
    }
    if ((character >= 0xd800 && character <= 0xdfff) || character > 0x10ffff) return;
    append_utf8(text, character);
    bytes.remove_prefix(length);
  }
}

void Decoder::decode_other(std::string_view& bytes, std::string& text) {
  std::string converted(3 * longest_character_bytes * bytes.size(), '\0');
  char* in = const_cast<char*>(bytes.data());
  char* out = converted.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = converted.size();
  iconv(converter_.get(), &in, &in_left, &out, &out_left);
  text.append(converted.data(), out);
  bytes.remove_prefix(bytes.size() - in_left);
}

/// Several returns before a newline are one line end: CRLF written in text mode gives CR CR LF.
void Decoder::unify_line_ends(std::string& text, std::size_t from) {
  if (!after_return_ && text.find('\r', from) == std::string::npos) return;
  std::size_t kept = from;
  for (std::size_t i = from; i < text.size(); ++i) {
    const char c = text[i];
    if (text.compare(i, 3, "\r\r\n") == 0) continue;
    if (c != '\n' || !after_return_) text[kept++] = c == '\r' ? '\n' : c;
    after_return_ = c == '\r';
  }
  text.resize(kept);
}

}  // namespace chromesh::topology
