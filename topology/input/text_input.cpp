#include "chromesh/topology/input/text_input.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/graph.hpp"
#include "chromesh/topology/limits.hpp"

namespace chromesh::topology {
namespace {

Line count_lines(std::string_view text) {
  return static_cast<Line>(std::count(text.begin(), text.end(), '\n'));
}

}  // namespace

TextInput::TextInput(const std::string& path, std::optional<std::string_view> content,
                     std::string encoding)
    : name_(path == "-" ? "standard input" : printable(path)), decoder_(std::move(encoding)) {
  try {
    bytes_ = unpacked(content ? memory_bytes(*content) : file_bytes(path));
  } catch (const Unreadable& error) {
    throw InputError(fmt::format("cannot read {}: {}", name_, error.what()));
  }
}

bool TextInput::fill() {
  text_.erase(0, next_);
  next_ = 0;
  const std::size_t unread = text_.size();
  const bool had_guessed = decoder_.guessed();
  try {
    while (!ended_ && text_.size() == unread) {
      const std::string_view chunk = bytes_->next();
      ended_ = chunk.size() < chunk_bytes;
      decoder_.append(chunk, ended_, text_);
    }
  } catch (const Unreadable& error) {
    fail_at(next_line_ + count_lines(text_), error.what());
  }
  if (decoder_.guessed() && !had_guessed) {
    const auto first = std::ranges::find_if(text_, [](char c) { return (c & 0x80) != 0; });
    warn_at(next_line_ + count_lines({text_.begin(), first}),
            "not UTF-8, so read as Windows-1252; if names come out wrong, save the file as UTF-8 "
            "or name a graph's --encoding");
  }
  return text_.size() > unread;
}

std::string_view TextInput::head() {
  while (text_.size() - next_ < chunk_bytes / 4 && fill()) continue;
  return std::string_view(text_).substr(next_);
}

std::optional<std::string_view> TextInput::next_line() {
  std::size_t end = text_.find('\n', next_);
  while (end == std::string::npos && text_.size() - next_ <= limits::line_bytes) {
    const std::size_t searched = text_.size() - next_;
    if (!fill()) break;
    end = text_.find('\n', searched);
  }
  if (next_ == text_.size()) return std::nullopt;
  const std::string_view line = std::string_view(text_).substr(next_, end - next_);
  next_ = std::min(next_ + line.size() + 1, text_.size());
  line_ = next_line_++;
  if (line.size() > limits::line_bytes) {
    fail(fmt::format("the line is longer than the limit of {} MiB", limits::line_bytes >> 20));
  }
  // DOS tools end a text file with Ctrl-Z.
  if (line == "\x1a") return "";
  return line;
}

std::string_view TextInput::next_piece() {
  if (next_ == text_.size()) fill();
  const std::string_view piece = std::string_view(text_).substr(next_);
  next_ = text_.size();
  next_line_ += count_lines(piece);
  line_ = next_line_;
  return piece;
}

char TextInput::get() {
  const char c = peek();
  if (c == '\0') return c;
  ++next_;
  line_ = next_line_;
  if (c == '\n') ++next_line_;
  if (++token_bytes_ > limits::token_bytes) fail_long_token();
  return c;
}

std::string TextInput::located(Line line, std::string_view message) const {
  return line == 0 ? fmt::format("{}: {}", name_, message)
                   : fmt::format("{}:{}: {}", name_, line, message);
}

void TextInput::fail_at(Line line, std::string_view cause) const {
  throw InputError(located(line, cause));
}

void TextInput::fail_long_token() const {
  fail(fmt::format("a string, tag or comment is longer than the limit of {} MiB",
                   limits::token_bytes >> 20));
}

void TextInput::warn_at(Line line, std::string_view remark) {
  warnings_.push_back(located(line, remark));
}

void TextInput::warn(const Tally& tally, std::string_view what) {
  if (tally.count == 0) return;
  warn_at(tally.first_line,
          fmt::format("{}{}", what, tally.count > 1 ? " (the first is on this line)" : ""));
}

}  // namespace chromesh::topology
