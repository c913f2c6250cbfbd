#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "chromesh/support/process.hpp"

namespace chromesh {

/// A command that a user gave.
struct UserCommand {
  /// The program, which is looked for on the path unless it has a /, and its arguments.
  std::vector<std::string> words;
  /// Where it runs; empty for here.
  std::string directory = {};

  /// Splits at blanks, but for those in quotes or after a backslash. Nothing is expanded. Throws
  /// InputError.
  static std::vector<std::string> split(std::string_view text);
  /// What split() takes apart again.
  std::string text() const;
  /// Throws InputError unless there is such a program.
  void check_exists() const;
};

/// A child that is spoken to in lines. It has a process group of its own, which is killed when this
/// object goes or this process dies. What it writes to standard error is passed on.
class LineProcess {
 public:
  /// Throws std::system_error.
  explicit LineProcess(const UserCommand& command);
  LineProcess(const LineProcess&) = delete;
  LineProcess& operator=(const LineProcess&) = delete;
  ~LineProcess();

  /// Only queues it, until a line is awaited.
  void write(std::string_view text) { to_write_ += text; }
  /// After all that is queued.
  void close_input() { closes_input_ = true; }

  enum class Trouble { none, ended, silent, too_long, interrupted };
  static constexpr std::size_t longest_line = std::size_t{16} << 20;
  /// The next line, which lasts until the next call. `patience` starts anew whenever the child
  /// takes some of its input.
  std::pair<Trouble, std::string_view> read_line(std::chrono::microseconds patience);
  /// What has come and has not been read as a line.
  std::string_view unread() const { return std::string_view(read_).substr(consumed_); }

  /// Gives it so long to end by itself. Returns its status from waitpid(), or nothing if it had to
  /// be killed.
  std::optional<int> finish(std::chrono::microseconds patience);
  /// The last of its standard error.
  std::string last_errors() const;

 private:
  /// Waits a little for any pipe, and serves them all. Returns whether input was taken.
  bool exchange(int most_ms);
  void take_errors();
  bool has_ended() const;

  pid_t pid_ = 0;
  bool reaped_ = false;
  std::optional<int> status_;
  Descriptor input_;
  /// With the child's end of its input open here too, a write cannot raise SIGPIPE.
  Descriptor childs_input_;
  Descriptor output_;
  Descriptor errors_;
  Descriptor lifeline_;
  std::string to_write_;
  std::size_t written_ = 0;
  bool closes_input_ = false;
  std::string read_;
  std::size_t consumed_ = 0;
  std::string last_errors_;
  std::string error_line_;
  std::size_t errors_passed_on_ = 0;
};

}  // namespace chromesh
