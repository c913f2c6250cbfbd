#include "chromesh/support/line_process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <filesystem>

#include "chromesh/support/errors.hpp"
#include "chromesh/support/log.hpp"
#include "chromesh/support/stopwatch.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh {
namespace {

constexpr std::size_t pipe_bytes = std::size_t{1} << 16;
constexpr std::size_t kept_error_bytes = 600;
constexpr std::size_t most_errors_passed_on = std::size_t{1} << 18;
constexpr std::chrono::milliseconds child_parting_time{300};

void keep_end(Descriptor& kept, Descriptor& end) {
  kept.reset(end.release());
  fcntl(kept.get(), F_SETFL, O_NONBLOCK);
}

/// Closes the pipe at its end.
void append_from(Descriptor& pipe, std::string& text) {
  std::array<char, pipe_bytes>
      piece;  // NOLINT(cppcoreguidelines-pro-type-member-init): read() fills it.
  const ssize_t count = read(pipe.get(), piece.data(), piece.size());
  if (count == 0) pipe.reset();
  if (count > 0) text.append(piece.data(), static_cast<std::size_t>(count));
}

}  // namespace

std::vector<std::string> UserCommand::split(std::string_view text) {
  std::vector<std::string> words;
  bool in_word = false;
  char open_quote = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (open_quote == 0 && is_blank(c)) {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) words.emplace_back();
    const bool escapes =
        c == '\\' && i + 1 < text.size() &&
        (open_quote == 0 || (open_quote == '"' && (text[i + 1] == '"' || text[i + 1] == c)));
    if (escapes) {
      words.back() += text[++i];
    } else if (open_quote == 0 ? c == '"' || c == '\'' : c == open_quote) {
      open_quote = open_quote == 0 ? c : '\0';
    } else {
      words.back() += c;
    }
  }
  if (open_quote != 0) throw InputError(quote(text) + " has a quote that is not closed");
  if (words.empty()) throw InputError("expected a command, such as 'python3 vertex.py'");
  return words;
}

std::string UserCommand::text() const {
  std::string joined;
  for (const std::string& word : words) {
    if (!joined.empty()) joined += ' ';
    if (word.empty()) joined += "''";
    for (const char c : word) {
      if (is_blank(c) || c == '\\' || c == '"' || c == '\'') joined += '\\';
      joined += c;
    }
  }
  return joined;
}

void UserCommand::check_exists() const {
  namespace fs = std::filesystem;
  const std::string& name = words.at(0);
  std::error_code ignored;
  const auto can_run = [&](const fs::path& path) {
    return fs::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
  };
  const fs::path here = fs::path(directory) / name;
  if (name.find('/') != std::string::npos) {
    if (can_run(here)) return;
  } else {
    const char* variable = std::getenv("PATH");
    for (std::string_view path = variable != nullptr ? variable : "/bin:/usr/bin"; !path.empty();) {
      const std::string_view folder = path.substr(0, path.find(':'));
      if (can_run(fs::path(folder) / name)) return;
      path.remove_prefix(std::min(folder.size() + 1, path.size()));
    }
  }
  throw InputError(fs::is_regular_file(here, ignored)
                       ? "cannot run " + quote(name) +
                             "; put its interpreter before it, or make it executable and give its "
                             "path, as in ./name"
                       : "there is no program " + quote(name));
}

LineProcess::LineProcess(const UserCommand& command) {
  auto [input_end, input] = open_pipe();
  auto [output, output_end] = open_pipe();
  auto [errors, errors_end] = open_pipe();
  auto [lifeline_end, lifeline] = open_pipe();
  pid_ = spawn({.command = command.words,
                .input = &input_end,
                .channel = &lifeline_end,
                .own_group = true,
                .output = &output_end,
                .errors = &errors_end,
                .directory = command.directory});
  // When the last writer of a pipe goes, Linux signals whoever has asked to hear of its input.
  // Unlike PR_SET_PDEATHSIG, this reaches the child's own children.
  fcntl(lifeline_end.get(), F_SETOWN, -pid_);
  fcntl(lifeline_end.get(), F_SETSIG, SIGKILL);
  fcntl(lifeline_end.get(), F_SETFL, O_ASYNC);
  childs_input_.reset(input_end.release());
  keep_end(input_, input);
  keep_end(output_, output);
  keep_end(errors_, errors);
  keep_end(lifeline_, lifeline);
}

LineProcess::~LineProcess() {
  to_write_.resize(written_);
  finish(child_parting_time);
}

bool LineProcess::exchange(int most_ms) {
  if (written_ == to_write_.size()) {
    to_write_.clear();
    written_ = 0;
    if (closes_input_) input_.reset();
  }
  std::array<pollfd, 3> pipes{{{to_write_.empty() ? -1 : input_.get(), POLLOUT, 0},
                               {output_.get(), POLLIN, 0},
                               {errors_.get(), POLLIN, 0}}};
  if (poll(pipes.data(), pipes.size(), most_ms) <= 0) return false;
  if (pipes[1].revents != 0) append_from(output_, read_);
  if (pipes[2].revents != 0) take_errors();
  if (pipes[0].revents == 0) return false;
  const ssize_t count = ::write(input_.get(), &to_write_[written_], to_write_.size() - written_);
  if (count > 0) written_ += static_cast<std::size_t>(count);
  return count > 0;
}

void LineProcess::take_errors() {
  std::string text;
  append_from(errors_, text);
  last_errors_ += text;
  last_errors_.erase(0, last_errors_.size() - std::min(last_errors_.size(), kept_error_bytes));
  if (errors_passed_on_ >= most_errors_passed_on) return;

  errors_passed_on_ += text.size();
  const bool is_last = errors_.get() < 0 || errors_passed_on_ >= most_errors_passed_on;
  error_line_ += text;
  std::string_view left = error_line_;
  std::string lines;
  while (left.find('\n') != std::string_view::npos || (is_last && !left.empty()))
    lines += "program: " + printable(take_line(left)) + '\n';
  if (errors_passed_on_ >= most_errors_passed_on) lines += "program: (the rest is not shown)\n";
  error_line_ = std::string(left);
  write_log(lines);
}

bool LineProcess::has_ended() const {
  siginfo_t ended{};
  return reaped_ ||
         waitid(P_PID, static_cast<id_t>(pid_), &ended, WEXITED | WNOHANG | WNOWAIT) != 0 ||
         ended.si_pid != 0;
}

std::pair<LineProcess::Trouble, std::string_view> LineProcess::read_line(
    std::chrono::microseconds patience) {
  constexpr int poll_ms = 50;
  std::size_t end = read_.find('\n', consumed_);
  if (end == std::string::npos) read_.erase(0, std::exchange(consumed_, 0));
  for (Stopwatch watch; end == std::string::npos;) {
    if (output_.get() < 0) return {Trouble::ended, {}};
    if (read_.size() > longest_line) return {Trouble::too_long, {}};
    if (stop_is_requested()) return {Trouble::interrupted, {}};
    if (watch.seconds() > std::chrono::duration<double>(patience).count())
      return {Trouble::silent, {}};
    // A child of its own may still hold its output open.
    const bool was_dead = watch.seconds() > poll_ms / 1e3 && has_ended();
    const std::size_t searched = read_.size();
    if (exchange(poll_ms)) watch = {};
    if (was_dead && read_.size() == searched) return {Trouble::ended, {}};
    end = read_.find('\n', searched);
  }
  const std::size_t start = std::exchange(consumed_, end + 1);
  return {Trouble::none, std::string_view(read_).substr(start, end - start)};
}

std::optional<int> LineProcess::finish(std::chrono::microseconds patience) {
  if (reaped_) return status_;
  close_input();
  const Stopwatch watch;
  while (!has_ended() && watch.seconds() < std::chrono::duration<double>(patience).count()) {
    if (read_.size() > longest_line) output_.reset();
    exchange(1);
  }
  const bool by_itself = has_ended();
  // Until it is reaped, its ID cannot be another group's.
  kill(-pid_, SIGKILL);
  int status = 0;
  while (waitpid(pid_, &status, 0) < 0 && errno == EINTR) continue;
  reaped_ = true;
  for (int left = 4; left > 0; --left) exchange(0);
  if (by_itself) status_ = status;
  return status_;
}

std::string LineProcess::last_errors() const {
  std::string_view text = last_errors_;
  if (text.size() == kept_error_bytes && text.find('\n') < text.size() / 2) take_line(text);
  std::string lines;
  while (!text.empty()) {
    const std::string_view line = trim(take_line(text));
    if (!line.empty()) lines.append(lines.empty() ? "" : " | ").append(line);
  }
  return lines;
}

}  // namespace chromesh
