#include "chromesh/coordinator/tools/sweep/results_file.hpp"

#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <utility>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/atomic_file.hpp"
#include "chromesh/topology/graph.hpp"

namespace chromesh::coordinator {

ResultsFile::ResultsFile(std::string path, const std::string& header)
    : path_(std::move(path)),
      file_(path_ == "-" ? fdopen(dup(STDOUT_FILENO), "w") : std::fopen(path_.c_str(), "ae"),
            std::fclose) {
  if (!file_) throw InputError(failure());
  if (path_ != "-" && std::filesystem::is_regular_file(path_)) {
    if (flock(fileno(file_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      throw InputError(printable(path_) + ": another sweep is writing to it");
    }
    read_rows(header);
  }
  if (!has_header_) append(header);
}

void ResultsFile::read_rows(const std::string& header_line) {
  std::ifstream in(path_, std::ios::binary);
  if (!in) throw InputError(failure());
  off_t whole_bytes = 0;
  for (std::string line; std::getline(in, line);) {
    // A sweep that was killed may have left half a line, which is run again.
    const bool torn = in.eof();
    if (!has_header_ && (torn ? !header_line.starts_with(line) : line != header_line)) {
      throw InputError(printable(path_) +
                       ":1: it does not start with the columns of a sweep, so it cannot be "
                       "continued; choose another --out");
    }
    if (torn) break;
    if (std::exchange(has_header_, true)) keys_.insert(line.substr(0, line.find(',')));
    whole_bytes += static_cast<off_t>(line.size() + 1);
  }
  if (in.bad() || ftruncate(fileno(file_.get()), whole_bytes) != 0) throw InputError(failure());
}

void ResultsFile::append(const std::string& row) {
  if (std::fputs((row + '\n').c_str(), file_.get()) < 0 || std::fflush(file_.get()) != 0) {
    throw OutputError(failure());
  }
}

std::string ResultsFile::failure() const {
  const int error = errno;
  return fmt::format("cannot write {}: {}", printable(path_),
                     std::generic_category().message(error));
}

}  // namespace chromesh::coordinator
