#include "chromesh/node/daemon/state_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <charconv>
#include <thread>

namespace chromesh::daemon {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view coordinator_name = "coordinator.journal";

[[noreturn]] void fail(const fs::path& path, std::string_view action, int error) {
  throw wire::JournalError(fmt::format("{}: cannot {}: {}", path.string(), action,
                                       std::generic_category().message(error)));
}

// Writes are not synced: the kernel keeps them when a process is killed, and a tail lost with the
// whole machine is noticed on rejoining.
class JournalFile final : public wire::Storage {
 public:
  explicit JournalFile(fs::path path)
      : path_(std::move(path)),
        descriptor_(::open(path_.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0600)) {
    if (descriptor_ < 0) fail(path_, "open the journal", errno);
  }
  JournalFile(fs::path path, int descriptor) : path_(std::move(path)), descriptor_(descriptor) {}
  JournalFile(const JournalFile&) = delete;
  JournalFile& operator=(const JournalFile&) = delete;
  ~JournalFile() override { ::close(descriptor_); }

  /// Some network file systems have no locks, and then nothing is known to be in the way.
  bool lock() const { return flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK; }

  std::string name() const override { return path_.string(); }

  std::uint64_t size() const override {
    struct stat status{};
    if (fstat(descriptor_, &status) != 0) fail(path_, "read the journal", errno);
    return static_cast<std::uint64_t>(status.st_size);
  }

  void read(std::uint64_t offset, std::span<std::uint8_t> bytes) const override {
    for (std::size_t done = 0; done < bytes.size();) {
      const ssize_t count =
          pread(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
      if (count <= 0) fail(path_, "read the journal", count == 0 ? ENODATA : errno);
      done += static_cast<std::size_t>(count);
    }
  }

  void truncate(std::uint64_t size) override {
    if (ftruncate(descriptor_, static_cast<off_t>(size)) != 0) {
      fail(path_, "write the journal", errno);
    }
  }

  void append(wire::ByteView bytes) override {
    while (!bytes.empty()) {
      const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
      if (count < 0) fail(path_, "write the journal", errno);
      bytes = bytes.subspan(static_cast<std::size_t>(count));
    }
  }

 private:
  fs::path path_;
  int descriptor_;
};

std::unique_ptr<wire::Storage> open_locked(const fs::path& path) {
  auto file = std::make_unique<JournalFile>(path);
  // A process that was killed a moment ago holds its locks until the kernel has cleared it away.
  for (int tries_left = 100; !file->lock(); --tries_left) {
    if (tries_left == 0) throw wire::JournalError(path.string() + ": another process is using it");
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  return file;
}

std::string daemon_prefix(std::uint64_t run) { return fmt::format("daemon-{:016x}-", run); }

}  // namespace

// Not every file system has O_TMPFILE.
std::unique_ptr<wire::Storage> temporary_file(const std::string& folder) {
  std::error_code error;
  std::string path =
      (folder.empty() ? fs::temp_directory_path(error) : fs::path(folder)) / "chromesh-XXXXXX";
  const int descriptor = error ? -1 : mkostemp(path.data(), O_CLOEXEC);
  if (descriptor < 0) fail(path, "make a temporary file", errno);
  unlink(path.c_str());
  return std::make_unique<JournalFile>(path, descriptor);
}

StateFolder::StateFolder(fs::path path) : path_(std::move(path)) {
  std::error_code error;
  fs::create_directories(path_, error);
  if (error) fail(path_, "make the state folder", error.value());
  if (access(path_.c_str(), W_OK | X_OK) != 0) fail(path_, "write in the state folder", errno);
}

std::unique_ptr<wire::Storage> StateFolder::coordinator_journal() const {
  return open_locked(path_ / coordinator_name);
}

bool StateFolder::has_coordinator_journal() const {
  std::error_code error;
  return fs::exists(path_ / coordinator_name, error);
}

// A copy, since a rename would take the lock along with the file.
std::string StateFolder::keep_coordinator_journal(std::uint64_t run) const {
  const fs::path copy = path_ / fmt::format("coordinator-{:016x}.journal", run);
  std::error_code error;
  fs::copy_file(path_ / coordinator_name, copy, fs::copy_options::overwrite_existing, error);
  if (error) fail(copy, "write the journal", error.value());
  return copy.string();
}

fs::path StateFolder::daemon_path(std::uint64_t run, wire::Seat seat) const {
  return path_ / fmt::format("{}{}.journal", daemon_prefix(run), seat);
}

std::unique_ptr<wire::Storage> StateFolder::daemon_journal(std::uint64_t run,
                                                           wire::Seat seat) const {
  return open_locked(daemon_path(run, seat));
}

std::vector<wire::Seat> StateFolder::seats(std::uint64_t run) const {
  const std::string prefix = daemon_prefix(run);
  std::vector<wire::Seat> found;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(path_, error)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with(prefix)) continue;
    wire::Seat seat = 0;
    std::from_chars(name.data() + prefix.size(), name.data() + name.size(), seat);
    if (entry.path() == daemon_path(run, seat)) found.push_back(seat);
  }
  if (error) fail(path_, "list the state folder", error.value());
  return found;
}

std::optional<KeptJournal> StateFolder::find_daemon_journal(std::uint64_t run,
                                                            std::optional<wire::Seat> seat) const {
  if (seat) {
    if (!fs::exists(daemon_path(run, *seat))) return {};
    return KeptJournal{*seat, daemon_journal(run, *seat)};
  }
  for (const wire::Seat any : seats(run)) {
    auto file = std::make_unique<JournalFile>(daemon_path(run, any));
    if (file->lock() && file->size() > 0) return KeptJournal{any, std::move(file)};
  }
  return {};
}

void StateFolder::remove_daemon_journals(std::uint64_t run) const {
  for (const wire::Seat seat : seats(run)) {
    const fs::path path = daemon_path(run, seat);
    if (unlink(path.c_str()) != 0) fail(path, "remove the journal", errno);
  }
}

}  // namespace chromesh::daemon
