// This process and its children.
#pragma once

#include <sys/types.h>

#include <atomic>
#include <string>
#include <utility>
#include <vector>

namespace chromesh {

/// Closes a file descriptor when it goes.
class Descriptor {
 public:
  Descriptor() = default;
  /// Takes what a system call returned. Throws std::system_error, naming `call`, if that failed.
  Descriptor(int number, const char* call);
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  ~Descriptor() { reset(); }

  int get() const { return number_; }
  int release() { return std::exchange(number_, -1); }
  /// Takes over the result of a system call, and tells whether that call succeeded.
  bool reset(int number = -1);

 private:
  int number_ = -1;
};

/// The end to read from, and the end to write to.
std::pair<Descriptor, Descriptor> open_pipe();

/// Where a child finds Child::channel.
inline constexpr int channel_descriptor = 3;

/// A child gets no descriptor but those named here and standard error. Unless it has its own, its
/// standard output goes there too, so that what a vertex program prints cannot end up in a result.
struct Child {
  /// The executable, which is looked for on the path unless it has a /, and its arguments.
  std::vector<std::string> command;
  /// NAME=VALUE, over the variables of this process. Unlike a command line, an environment can be
  /// read only by its owner.
  std::vector<std::string> environment = {};
  /// Standard input; /dev/null without one.
  const Descriptor* input = nullptr;
  const Descriptor* channel = nullptr;
  /// Outside this process's group, it does not get the terminal's Ctrl-C.
  bool own_group = false;
  const Descriptor* output = nullptr;
  const Descriptor* errors = nullptr;
  /// Empty for this one's.
  std::string directory = {};
};

/// Throws std::system_error.
pid_t spawn(Child child);

/// For a status from waitpid(): "exited with status 1", or "was killed by SIGSEGV".
std::string describe_end(int status);

/// Raises the soft limit on open descriptors as far as allowed, and returns it.
std::size_t raise_descriptor_limit();

/// From now on the first SIGINT, SIGTERM or SIGHUP sets the returned flag, and a second SIGINT ends
/// the process. A signal that was being ignored, as under nohup, stays ignored, but for SIGINT.
const std::atomic<bool>& catch_stop_signals();
bool stop_is_requested();

/// Makes a write past `ulimit -f` fail with an error that can be reported.
void ignore_file_size_signal();

}  // namespace chromesh
