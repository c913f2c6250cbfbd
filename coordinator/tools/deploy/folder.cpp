#include "chromesh/coordinator/tools/deploy/folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <ostream>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/atomic_file.hpp"
#include "chromesh/topology/graph.hpp"

namespace chromesh::deploy {

namespace fs = std::filesystem;

Folder::Folder(fs::path path) : path_(std::move(path)) {
  const auto refuse = [&](std::string_view cause) {
    return InputError(fmt::format("{}: {}", printable(path_.string()), cause));
  };
  std::error_code error;
  made_ = fs::create_directories(path_, error);
  if (error) throw refuse("cannot make the folder: " + error.message());
  if (access(path_.c_str(), R_OK | W_OK | X_OK) != 0) {
    throw refuse("cannot write in the folder: " + std::generic_category().message(errno));
  }
  if (!fs::is_empty(path_)) {
    throw refuse("the folder is not empty, and may hold a run's token and results; name a new one");
  }
}

Folder::~Folder() {
  if (kept_) return;
  std::error_code ignored;
  for (fs::directory_iterator entry(path_, ignored), end; entry != end; entry.increment(ignored)) {
    fs::remove_all(entry->path(), ignored);
  }
  if (made_) fs::remove(path_, ignored);
}

void Folder::make(std::string_view name) const { fs::create_directories(path_ / name); }

fs::path Folder::prepare(std::string_view name) const {
  fs::path path = path_ / name;
  fs::create_directories(path.parent_path());
  return path;
}

void Folder::write(std::string_view name, std::string_view text, Access access) const {
  // A secret is never readable, even for a moment, so its mode is set as the file is made.
  const mode_t mode = access == Access::secret ? 0600 : access == Access::executable ? 0777 : 0666;
  const fs::path path = prepare(name);
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  bool written = descriptor >= 0;
  while (written && !text.empty()) {
    const ssize_t count = ::write(descriptor, text.data(), text.size());
    written = count >= 0;
    if (written) text.remove_prefix(static_cast<std::size_t>(count));
  }
  if (descriptor >= 0 && close(descriptor) != 0) written = false;
  if (written) return;
  const std::string cause = std::generic_category().message(errno);
  throw OutputError(fmt::format("{}: cannot write: {}", printable(path.string()), cause));
}

void Folder::stream(std::string_view name, const std::function<void(std::ostream&)>& writer) const {
  topology::AtomicFile file(prepare(name));
  writer(file.stream());
  file.commit();
}

void Folder::copy(const fs::path& from, std::string_view name) const {
  std::error_code error;
  fs::copy_file(from, prepare(name), error);
  if (!error) return;
  throw OutputError(fmt::format("cannot copy {} to {}: {}", printable(from.string()),
                                printable((path_ / name).string()), error.message()));
}

}  // namespace chromesh::deploy
