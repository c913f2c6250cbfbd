#include "chromesh/support/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

namespace chromesh {
namespace {

constexpr std::array<std::string_view, 6> wide_blanks = {no_break_space, "\u2009", "\u200b",
                                                         "\u202f",       "\u3000", "\ufeff"};

std::size_t wide_blank_bytes(std::string_view text, bool at_front) {
  for (const std::string_view blank : wide_blanks) {
    if (at_front ? text.starts_with(blank) : text.ends_with(blank)) return blank.size();
  }
  return 0;
}

inline std::size_t blank_bytes(std::string_view text, bool at_front) {
  if (text.empty()) return 0;
  const char outer = at_front ? text.front() : text.back();
  if ((outer & 0x80) != 0) return wide_blank_bytes(text, at_front);
  return is_blank(outer) ? 1 : 0;
}

/// Removes the run of digits that starts `text`, and returns it without leading zeros.
std::string_view take_digits(std::string_view& text) {
  while (text.starts_with('0')) text.remove_prefix(1);
  std::size_t length = 0;
  while (length < text.size() && is_digit(text[length])) ++length;
  const std::string_view digits = text.substr(0, length);
  text.remove_prefix(length);
  return digits;
}

std::size_t edit_distance(std::string_view left, std::string_view right) {
  std::vector<std::size_t> row(right.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char c : left) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t replaced = diagonal + (c == right[i - 1] ? 0 : 1);
      diagonal = row[i];
      row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string_view trim(std::string_view text) {
  while (const std::size_t bytes = blank_bytes(text, true)) text.remove_prefix(bytes);
  while (const std::size_t bytes = blank_bytes(text, false)) text.remove_suffix(bytes);
  return text;
}

std::string_view take_word(std::string_view& text) {
  while (const std::size_t bytes = blank_bytes(text, true)) text.remove_prefix(bytes);
  std::size_t length = 0;
  while (length < text.size() && !is_blank(text[length])) ++length;
  const std::string_view word = text.substr(0, length);
  text.remove_prefix(length);
  return trim(word);
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::string lowercase(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

bool is_one_of(std::string_view word, std::string_view words) {
  while (!words.empty()) {
    const std::size_t end = std::min(words.find(' '), words.size());
    if (words.substr(0, end) == word) return true;
    words.remove_prefix(std::min(end + 1, words.size()));
  }
  return false;
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (text.empty() || end != text.data() + text.size()) return std::nullopt;
  return error == std::errc{} ? value : std::numeric_limits<std::uint64_t>::max();
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

bool natural_less(std::string_view left, std::string_view right) {
  std::string_view a = left;
  std::string_view b = right;
  while (!a.empty() && !b.empty()) {
    if (is_digit(a[0]) != is_digit(b[0])) return is_digit(a[0]);
    if (is_digit(a[0])) {
      const std::string_view x = take_digits(a);
      const std::string_view y = take_digits(b);
      if (x != y) return x.size() != y.size() ? x.size() < y.size() : x < y;
    } else if (a[0] != b[0]) {
      return a < b;
    } else {
      a.remove_prefix(1);
      b.remove_prefix(1);
    }
  }
  return a.empty() == b.empty() ? left < right : a.empty();
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto byte = static_cast<unsigned char>(text[0]);
    const std::size_t bytes = utf8_sequence_bytes(text);
    const bool c1_control = bytes == 2 && text < "\u00a0";
    if (bytes == 0 || byte < 0x20 || byte == 0x7f || c1_control) {
      result += fmt::format("\\x{:02x}", byte);
      text.remove_prefix(1);
    } else {
      result += text.substr(0, bytes);
      text.remove_prefix(bytes);
    }
  }
  return result;
}

std::string quote(std::string_view text) {
  std::size_t shown_bytes = 60;
  if (text.size() <= shown_bytes) return "'" + printable(text) + "'";
  while (shown_bytes > 56 && (text[shown_bytes] & 0xc0) == 0x80) --shown_bytes;
  return "'" + printable(text.substr(0, shown_bytes)) + "...'";
}

std::string file_and_line(const std::string& path, std::uint32_t line) {
  return fmt::format("{}:{}", path == "-" ? "standard input" : printable(path), line);
}

std::string count_of(std::uint64_t count, std::string_view singular, std::string_view plural) {
  if (count != 1 && plural.empty()) return fmt::format("{} {}s", count, singular);
  return fmt::format("{} {}", count, count == 1 ? singular : plural);
}

std::optional<std::string_view> nearest(std::string_view word,
                                        std::span<const std::string_view> candidates) {
  const std::string typed = lowercase(word.substr(0, 100));
  std::optional<std::string_view> best;
  std::size_t best_distance = std::max<std::size_t>(2, typed.size() / 2) + 1;
  for (const std::string_view candidate : candidates) {
    const std::size_t distance = edit_distance(typed, candidate);
    if (distance < best_distance) {
      best = candidate;
      best_distance = distance;
    }
  }
  return best;
}

void append_utf8(std::string& text, char32_t code_point) {
  if (code_point < 0x80) {
    text += static_cast<char>(code_point);
    return;
  }
  int following = 1 + (code_point >= 0x800 ? 1 : 0) + (code_point >= 0x10000 ? 1 : 0);
  text += static_cast<char>((0xff80U >> following | code_point >> (6 * following)) & 0xff);
  while (following-- > 0) text += static_cast<char>(0x80 | (code_point >> (6 * following) & 0x3f));
}

std::size_t utf8_sequence_bytes(std::string_view text) {
  if (text.empty()) return 0;
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const std::size_t bytes = 2U + (lead >= 0xe0 ? 1 : 0) + (lead >= 0xf0 ? 1 : 0);
  if (text.size() < bytes) return 0;
  char32_t value = lead & (0x7fU >> bytes);
  for (const char c : text.substr(1, bytes - 1)) {
    if ((c & 0xc0) != 0x80) return 0;
    value = value << 6 | static_cast<char32_t>(c & 0x3f);
  }
  const bool overlong = (bytes == 3 && value < 0x800) || (bytes == 4 && value < 0x10000);
  const bool surrogate = value >= 0xd800 && value <= 0xdfff;
  return overlong || surrogate || value > 0x10ffff ? 0 : bytes;
}

}  // namespace chromesh
