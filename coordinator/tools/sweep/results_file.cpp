#include "chromesh/coordinator/tools/sweep/results_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <utility>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/atomic_file.hpp"

namespace chromesh::coordinator {
namespace {

std::string_view without_return(std::string_view line) {
  return line.substr(0, line.size() - (line.ends_with('\r') ? 1 : 0));
}

}  // namespace

std::vector<std::string> columns_in(std::string_view header) {
  std::vector<std::string> columns;
  for (std::size_t start = 0; start <= header.size(); start += columns.back().size() + 1)
    columns.emplace_back(header.substr(start, header.find(',', start) - start));
  return columns;
}

ResultsFile::ResultsFile(std::string path, std::string_view first_columns)
    : path_(std::move(path)), first_columns_(first_columns) {
  open();
}

void ResultsFile::open() {
  do {
    file_.reset(path_ == "-" ? fdopen(dup(STDOUT_FILENO), "w") : std::fopen(path_.c_str(), "ae"));
    if (!file_) throw InputError(failure());
    if (path_ == "-" || !std::filesystem::is_regular_file(path_)) return;
  } while (!lock());
  read_rows();
}

/// False if another sweep has put a wider file in its place since it was opened.
bool ResultsFile::lock() {
  if (flock(fileno(file_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw InputError(printable(path_) + ": another sweep is writing to it");
  }
  struct stat held{};
  struct stat named{};
  if (fstat(fileno(file_.get()), &held) != 0 || stat(path_.c_str(), &named) != 0)
    throw InputError(failure());
  return held.st_ino == named.st_ino;
}

void ResultsFile::read_rows() {
  std::ifstream in(path_, std::ios::binary);
  if (!in) throw InputError(failure());
  columns_.clear();
  off_t whole_bytes = 0;
  for (std::string line; std::getline(in, line);) {
    // A sweep that was killed may have left half a line, which is run again.
    const bool torn = in.eof();
    const std::string text(without_return(line));
    const bool is_header =
        (text + ',').starts_with(first_columns_ + ',') && text.find('"') == std::string::npos;
    if (columns_.empty() && !is_header && !(torn && first_columns_.starts_with(text))) {
      throw InputError(printable(path_) +
                       ":1: it does not start with the columns of a sweep, so it cannot be "
                       "continued; choose another --out");
    }
    if (torn) break;
    if (columns_.empty()) {
      columns_ = columns_in(text);
    } else if (!text.empty()) {
      keys_.insert(text.substr(0, text.find(',')));
    }
    whole_bytes += static_cast<off_t>(line.size() + 1);
  }
  if (in.bad() || ftruncate(fileno(file_.get()), whole_bytes) != 0) throw InputError(failure());
}

void ResultsFile::add_columns(const std::vector<std::string>& wanted) {
  const std::size_t had = columns_.size();
  for (const std::string& column : wanted) {
    if (std::ranges::find(columns_, column) == columns_.end()) columns_.push_back(column);
  }
  if (columns_.size() == had) return;
  const std::string header = fmt::format("{}", fmt::join(columns_, ","));
  if (had == 0) return write_line(header);

  topology::AtomicFile wider(path_);
  wider.stream() << header << '\n';
  const std::string empty_cells(columns_.size() - had, ',');
  std::ifstream in(path_, std::ios::binary);
  std::string line;
  if (!std::getline(in, line)) throw OutputError(failure());
  while (std::getline(in, line)) {
    if (!without_return(line).empty())
      wider.stream() << without_return(line) << empty_cells << '\n';
  }
  if (in.bad()) throw OutputError(failure());
  wider.commit();
  file_.reset();
  open();
}

void ResultsFile::append(const ResultRow& row) {
  std::vector<std::string_view> cells;
  cells.reserve(columns_.size());
  for (const std::string& column : columns_) {
    const auto cell = row.find(column);
    cells.push_back(cell == row.end() ? std::string_view() : cell->second);
  }
  write_line(fmt::format("{}", fmt::join(cells, ",")));
}

void ResultsFile::write_line(const std::string& line) {
  if (std::fputs((line + '\n').c_str(), file_.get()) < 0 || std::fflush(file_.get()) != 0) {
    throw OutputError(failure());
  }
}

std::string ResultsFile::failure() const {
  const int error = errno;
  return fmt::format("cannot write {}: {}", printable(path_),
                     std::generic_category().message(error));
}

}  // namespace chromesh::coordinator
