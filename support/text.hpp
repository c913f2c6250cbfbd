// Names and numbers as people write them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace chromesh {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// Text copied from a web page has these where spaces were.
inline constexpr std::string_view no_break_space = "\u00a0";

/// Without the blanks at either end, no-break and zero-width spaces among them.
std::string_view trim(std::string_view text);

/// Removes and returns the first blank-separated word of `text`; empty if there is none.
std::string_view take_word(std::string_view& text);

/// Removes the first line of `text`, and returns it without its end.
std::string_view take_line(std::string_view& text);

std::string lowercase(std::string_view text);

/// Whether `word` is one of the space-separated `words`.
bool is_one_of(std::string_view word, std::string_view words);

/// The value of a string of decimal digits, or the largest value if it has too many.
std::optional<std::uint64_t> parse_count(std::string_view text);

/// The value of a finite decimal number, with or without sign, fraction and exponent.
std::optional<double> parse_number(std::string_view text);

/// Orders runs of digits by their value, ahead of other characters, and the rest by bytes.
bool natural_less(std::string_view left, std::string_view right);

/// With control characters and bytes that are no UTF-8 spelled out, so that text from a file or a
/// peer can neither steer a terminal nor forge a line of a log.
std::string printable(std::string_view text);

/// For a message: printable, cut short if long, and in single quotes.
std::string quote(std::string_view text);

/// "FILE:LINE", as messages begin.
std::string file_and_line(const std::string& path, std::uint32_t line);

/// "1 edge", "2 edges". The plural is `singular` + "s" unless it is given.
std::string count_of(std::uint64_t count, std::string_view singular, std::string_view plural = {});

/// The candidate that `word` looks like a misspelling of, if any.
std::optional<std::string_view> nearest(std::string_view word,
                                        std::span<const std::string_view> candidates);

void append_utf8(std::string& text, char32_t code_point);

/// The length of the well-formed UTF-8 sequence that starts `text`; 0 if there is none.
std::size_t utf8_sequence_bytes(std::string_view text);

}  // namespace chromesh
