#include "chromesh/coordinator/cli/failure_file.hpp"

#include <fmt/format.h>

#include <fstream>

#include "chromesh/coordinator/cli/terminal.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::cli {
namespace {

constexpr std::string_view heading = "chromesh failure, version 1, status ";

}  // namespace

Option FailureFile::option() {
  return path_option("--failure-file",
                     "Record a failed run here, and while the file exists repeat its exit status "
                     "in place of running",
                     path_);
}

std::optional<ExitStatus> FailureFile::open() {
  if (path_.empty()) return {};
  std::ifstream earlier(path_);
  if (!earlier) {
    file_.emplace(path_);
    return {};
  }
  const std::string name = printable(path_);
  std::string first;
  std::string cause;
  std::getline(std::getline(earlier, first), cause);
  for (const ExitStatus status :
       {ExitStatus::check_failed, ExitStatus::unfinished, ExitStatus::model_violated}) {
    if (first != fmt::format("{}{}", heading, static_cast<int>(status))) continue;
    tell(fmt::format("error: {} (recorded in {}; remove it to run again)\n", printable(cause),
                     name));
    return status;
  }
  throw InputError(name + ": --failure-file names a file that holds something else");
}

void FailureFile::record(ExitStatus status, const std::string& cause) {
  if (!file_) return;
  file_->stream() << heading << static_cast<int>(status) << '\n' << cause << '\n';
  file_->commit();
}

}  // namespace chromesh::cli
