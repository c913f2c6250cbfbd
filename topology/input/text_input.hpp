#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "chromesh/topology/input/bytes.hpp"
#include "chromesh/topology/input/decoder.hpp"

namespace chromesh::topology {

/// Counted from 1; 0 stands for the file as a whole.
using Line = std::uint32_t;

/// Something that may occur many times in a file and is reported once.
struct Tally {
  std::uint64_t count = 0;
  Line first_line = 0;

  void add(Line line) {
    if (count++ == 0) first_line = line;
  }
};

/// A file as a stream of UTF-8 with \n for line ends, and the place where its errors and warnings
/// get their file name and line. Views that it returns are valid until it is read from again.
class TextInput {
 public:
  /// Reads the file `path`, or `content` in its place.
  TextInput(const std::string& path, std::optional<std::string_view> content, std::string encoding);

  /// The start of what is unread: all of it, or at least 64 KiB.
  std::string_view head();

  /// The next line, without its end.
  std::optional<std::string_view> next_line();
  /// The next piece of text, of any length; empty at the end.
  std::string_view next_piece();

  /// Starts a token for `peek` and `get`, which refuse to let one grow past the limit.
  void begin_token() { token_bytes_ = 0; }
  /// The next byte; 0 at the end.
  char peek() { return next_ < text_.size() || fill() ? text_[next_] : '\0'; }
  char get();

  /// The line of what was read last.
  Line line() const { return line_; }

  [[noreturn]] void fail(std::string_view cause) const { fail_at(line_, cause); }
  [[noreturn]] void fail_at(Line line, std::string_view cause) const;
  [[noreturn]] void fail_long_token() const;
  void warn_at(Line line, std::string_view remark);
  /// Says `what` at the first occurrence, if there was one.
  void warn(const Tally& tally, std::string_view what);
  std::vector<std::string> take_warnings() { return std::move(warnings_); }

 private:
  /// Adds to the unread text; false if there is no more.
  bool fill();
  std::string located(Line line, std::string_view message) const;

  std::string name_;
  std::unique_ptr<ByteSource> bytes_;
  Decoder decoder_;
  bool ended_ = false;
  std::string text_;
  std::size_t next_ = 0;
  std::size_t token_bytes_ = 0;
  Line line_ = 0;
  /// The line of the next unread byte.
  Line next_line_ = 1;
  std::vector<std::string> warnings_;
};

}  // namespace chromesh::topology
