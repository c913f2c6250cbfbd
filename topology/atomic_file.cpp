#include "chromesh/topology/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <filesystem>
#include <optional>
#include <ostream>

#include "chromesh/support/process.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/graph.hpp"

namespace chromesh::topology {

namespace {

namespace fs = std::filesystem;

/// Where a path leads: to one of this process's descriptors, or else to a file.
struct Target {
  fs::path file;
  std::optional<int> descriptor;
};

/// Follows links one at a time, since the last may dangle, or pass through /proc/self/fd.
Target resolve(const std::string& path) {
  if (path == "-") return {{}, STDOUT_FILENO};
  std::error_code error;
  fs::path file = fs::absolute(path, error);
  for (int links = 0; links < 40; ++links) {
    const auto number = parse_count(file.filename().string());
    if (number && *number < 1U << 30 && fs::equivalent(file.parent_path(), "/dev/fd", error)) {
      return {{}, static_cast<int>(*number)};
    }
    const fs::path next = fs::read_symlink(file, error);
    if (error) break;
    file = file.parent_path() / next;
  }
  return {file, std::nullopt};
}

}  // namespace

class AtomicFile::State : public std::streambuf {
 public:
  explicit State(std::string given) : path(std::move(given)) {
    setp(buffer_.data(), buffer_.data() + buffer_.size());
    if (path.empty()) throw InputError("the name of an output file is empty");
    if (!prepare()) throw InputError(failure(errno));
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() override {
    if (!draft_.empty()) ::unlink(draft_.c_str());
  }

  void commit() {
    if (sync() != 0) throw OutputError(failure(error_));
    if (replaces_ && !replace()) throw OutputError(failure(errno));
    descriptor_.reset(-1);
    error_ = EBADF;
  }

  const std::string path;
  std::ostream stream{this};

 private:
  std::string failure(int error) const {
    return fmt::format("cannot write {}: {}", path == "-" ? "standard output" : printable(path),
                       std::generic_category().message(error));
  }

  /// Like the system calls below, false with errno set on failure.
  bool prepare() {
    const Target target = resolve(path);
    if (target.descriptor) {
      if (!descriptor_.reset(::fcntl(*target.descriptor, F_DUPFD_CLOEXEC, 3))) return false;
      const int access = ::fcntl(descriptor_.get(), F_GETFL) & O_ACCMODE;
      errno = EBADF;
      return access != O_RDONLY;
    }
    file_ = target.file;
    struct stat old{};
    if (::stat(file_.c_str(), &old) != 0) return errno == ENOENT && open_draft(0666);
    if (::access(file_.c_str(), W_OK) != 0) return false;
    // Opening a FIFO waits for its reader, so that is put off until there is something to read.
    if (S_ISFIFO(old.st_mode)) return true;
    if (!S_ISREG(old.st_mode)) return open_in_place();
    if (!open_draft(0600)) return false;
    // Only root may give a file away, and some file systems know no modes: neither is a failure.
    std::ignore = ::fchown(descriptor_.get(), old.st_uid, static_cast<gid_t>(-1));
    std::ignore = ::fchown(descriptor_.get(), static_cast<uid_t>(-1), old.st_gid);
    ::fchmod(descriptor_.get(), old.st_mode & 0777);
    return true;
  }

  bool open_in_place() {
    return descriptor_.reset(::open(file_.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY));
  }

  /// A draft without a name vanishes even under SIGKILL. Not every file system has them.
  bool open_draft(mode_t mode) {
    replaces_ = true;
    constexpr int flags = O_WRONLY | O_CLOEXEC;
#ifdef O_TMPFILE
    if (::access("/proc/self/fd", X_OK) == 0 &&
        descriptor_.reset(::open(file_.parent_path().c_str(), flags | O_TMPFILE, mode))) {
      return true;
    }
#endif
    return name_draft([&](const char* name) {
      return descriptor_.reset(::open(name, flags | O_CREAT | O_EXCL, mode));
    });
  }

  template <class Create>
  bool name_draft(Create create) {
    for (int attempt = 0; attempt < 1000; ++attempt) {
      fs::path name = file_.parent_path() / fmt::format(".chromesh-{}-{}", ::getpid(), attempt);
      if (create(name.c_str())) {
        draft_ = std::move(name);
        return true;
      }
      if (errno != EEXIST) break;
    }
    return false;
  }

  bool replace() {
    if (::fsync(descriptor_.get()) != 0 && errno != EINVAL) return false;
    const std::string self = fmt::format("/proc/self/fd/{}", descriptor_.get());
    const auto link = [&](const char* name) {
      return ::linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
    };
    if (draft_.empty() && !name_draft(link)) return false;
    if (::rename(draft_.c_str(), file_.c_str()) == 0) {
      draft_.clear();
      return true;
    }
    if (errno != EBUSY) return false;
    // A file that is mounted into a container can only be overwritten.
    std::error_code error;
    fs::copy_file(draft_, file_, fs::copy_options::overwrite_existing, error);
    errno = error.value();
    return !error;
  }

  int sync() override {
    if (error_ == 0 && descriptor_.get() < 0 && !open_in_place()) error_ = errno;
    for (const char* next = pbase(); error_ == 0 && next < pptr();) {
      const ssize_t written =
          ::write(descriptor_.get(), next, static_cast<std::size_t>(pptr() - next));
      if (written >= 0) {
        next += written;
      } else if (errno != EINTR) {
        error_ = errno;
      }
    }
    setp(pbase(), epptr());
    return error_ == 0 ? 0 : -1;
  }

  int_type overflow(int_type c) override {
    if (sync() != 0) return traits_type::eof();
    return c == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(c));
  }

  fs::path file_;
  fs::path draft_;
  Descriptor descriptor_;
  bool replaces_ = false;
  int error_ = 0;
  std::array<char, 1 << 16> buffer_{};
};

AtomicFile::AtomicFile(std::string path) : state_(std::make_unique<State>(std::move(path))) {}
AtomicFile::AtomicFile(AtomicFile&&) noexcept = default;
AtomicFile& AtomicFile::operator=(AtomicFile&&) noexcept = default;
AtomicFile::~AtomicFile() = default;

const std::string& AtomicFile::path() const { return state_->path; }
std::ostream& AtomicFile::stream() { return state_->stream; }
void AtomicFile::commit() { state_->commit(); }

bool same_file(const std::string& left, const std::string& right) {
  const Target a = resolve(left);
  const Target b = resolve(right);
  if (a.descriptor || b.descriptor || left.empty() || right.empty()) return false;
  std::error_code error;
  if (fs::exists(a.file, error) && !fs::is_regular_file(a.file, error)) return false;
  const fs::path canonical = fs::weakly_canonical(a.file, error);
  return !error && canonical == fs::weakly_canonical(b.file, error);
}

}  // namespace chromesh::topology
