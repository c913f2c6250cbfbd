#include "chromesh/coordinator/cli/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>

#include "chromesh/coordinator/cli/status_text.hpp"
#include "chromesh/coordinator/cli/terminal.hpp"
#include "chromesh/support/log.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::cli {
namespace {

constexpr double refresh_seconds = 0.1;
constexpr std::string_view erase_line = "\r\x1b[K";

bool can_redraw() {
  const char* terminal = std::getenv("TERM");
  return !log_has_timestamps() && isatty(STDERR_FILENO) == 1 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

}  // namespace

Progress::Progress(bool quiet) : quiet_(quiet), on_terminal_(!quiet && can_redraw()) {}

void Progress::begin(const coordinator::Job& job) {
  algorithm_ = job.algorithm.get();
  messages_ = 0;
  since_start_ = {};
  if (on_terminal_) show("starting " + count_of(job.network.vertices(), "vertex", "vertices"));
}

void Progress::round(const coordinator::RoundRecord& record) {
  messages_ += record.messages;
  if (!on_terminal_ || since_shown_.seconds() < refresh_seconds) return;
  show(fmt::format("{:.0f} s, {} messages, {} active in {}, round {}", since_start_.seconds(),
                   messages_, record.vertex_steps, printable(record.stage),
                   algorithm_->round_number(record.round)));
}

void Progress::warning(const std::string& line) {
  erase();
  print_warning(line);
}

void Progress::note(const std::string& line) {
  if (quiet_) return;
  erase();
  tell(line + '\n');
}

void Progress::status(const wire::Status& status) {
  if (on_terminal_) return show(status_line(status));
  note(status_line(status));
}

// A line that wrapped could not be erased.
void Progress::show(const std::string& text) {
  winsize size{};
  const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  tell(std::string(erase_line) + (prefix_ + text).substr(0, known ? size.ws_col - 1U : 79U));
  shown_ = true;
  since_shown_ = {};
}

void Progress::erase() {
  if (std::exchange(shown_, false)) tell(std::string(erase_line));
}

}  // namespace chromesh::cli
