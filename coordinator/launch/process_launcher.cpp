#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <map>
#include <thread>

#include "chromesh/coordinator/launch/launcher.hpp"
#include "chromesh/coordinator/run/stopwatch.hpp"
#include "chromesh/node/daemon/siblings.hpp"

namespace chromesh::coordinator {
namespace {

constexpr std::string_view token_variable = "CHROMESH_TOKEN=";
constexpr double departure_seconds = 2;

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  pointers.reserve(texts.size() + 1);
  for (std::string& text : texts) pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

Casualty casualty(const Crew& crew, int status) {
  if (!WIFSIGNALED(status))
    return {crew, fmt::format("exited with status {}", WEXITSTATUS(status))};
  const int signal = WTERMSIG(status);
  const char* name = sigabbrev_np(signal);
  return {crew, fmt::format("was killed by SIG{}", name != nullptr ? name : std::to_string(signal)),
          signal == SIGKILL || signal == SIGTERM || signal == SIGINT || signal == SIGHUP};
}

struct Pipe {
  Pipe() {
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category());
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe() {
    for (const int end : ends) {
      if (end >= 0) close(end);
    }
  }

  std::array<int, 2> ends{};
};

class ProcessLauncher final : public Launcher {
 public:
  ProcessLauncher(const LaunchOrders& orders, std::vector<std::string> command)
      : command_(std::move(command)) {
    if (access(command_[0].c_str(), X_OK) != 0) {
      throw topology::InputError(fmt::format("{}: cannot run the daemon: {}", command_[0],
                                             std::generic_category().message(errno)));
    }
    command_.insert(command_.end(), {"--supervised", "--coordinator", orders.coordinator.text()});
    if (!orders.state_dir.empty())
      command_.insert(command_.end(), {"--state-dir", orders.state_dir});

    // Unlike a command line, an environment can be read only by its owner.
    environment_.push_back(std::string(token_variable) + orders.token.text());
    for (char** entry = environ; *entry != nullptr; ++entry) {
      if (!std::string_view(*entry).starts_with(token_variable)) environment_.emplace_back(*entry);
    }

    // If this were inherited as ignored, children would be reaped unseen.
    std::signal(SIGCHLD, SIG_DFL);
  }
  ProcessLauncher(const ProcessLauncher&) = delete;
  ProcessLauncher& operator=(const ProcessLauncher&) = delete;

  ~ProcessLauncher() override {
    for (const auto& [pid, crew] : children_) kill(pid, SIGKILL);
    for (const auto& [pid, crew] : children_) waitpid(pid, nullptr, 0);
  }

  void start(const Crew& crew) override {
    if (crew.apart && crew.count > 1) return start_siblings(crew);
    children_.emplace(spawn(crew, "--threads", -1), crew);
  }

  std::vector<Casualty> casualties() override {
    // One look tells whether any child has ended, without reaping one that is not ours.
    siginfo_t any{};
    if (waitid(P_ALL, 0, &any, WEXITED | WNOHANG | WNOWAIT) != 0 || any.si_pid == 0) return {};
    std::vector<Casualty> ended;
    std::erase_if(children_, [&](const auto& child) {
      int status = 0;
      if (waitpid(child.first, &status, WNOHANG) != child.first) return false;
      ended.push_back(casualty(child.second, status));
      return true;
    });
    return ended;
  }

  void await_departure() override {
    for (const Stopwatch watch; !children_.empty() && watch.seconds() < departure_seconds;) {
      if (casualties().empty()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }

 private:
  void start_siblings(const Crew& crew) {
    const auto member = [&](std::uint32_t index) {
      return Crew{crew.first + index, 1, crew.address};
    };
    Pipe announcements;
    children_.emplace(spawn(crew, "--processes", announcements.ends[1]), member(0));
    close(std::exchange(announcements.ends[1], -1));

    std::vector<bool> started(crew.count);
    daemon::Announcement heard;
    while (read(announcements.ends[0], &heard, sizeof heard) == sizeof heard) {
      started.at(heard.index) = true;
      children_.emplace(heard.pid, member(heard.index));
    }
    // The first may have been killed, or have run out of processes, before it had made the rest.
    for (std::uint32_t index = 1; index < crew.count; ++index) {
      if (!started[index]) start(member(index));
    }
  }

  pid_t spawn(const Crew& crew, const char* count_option, int announcements) {
    std::vector<std::string> words = command_;
    words.insert(words.end(), {"--bind", crew.address, "--seat", std::to_string(crew.first)});
    if (crew.count > 1) words.insert(words.end(), {count_option, std::to_string(crew.count)});

    // Outside our process group, daemons leave Ctrl-C to the coordinator. What a program prints
    // must not end up in a coloring on standard output.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int first_unused = daemon::announcement_descriptor;
    if (announcements >= 0)
      posix_spawn_file_actions_adddup2(&actions, announcements, first_unused++);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    posix_spawn_file_actions_addclosefrom_np(&actions, first_unused);

    pid_t pid = 0;
    const int error = posix_spawn(&pid, words[0].c_str(), &actions, &attributes,
                                  pointers_to(words).data(), pointers_to(environment_).data());
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    if (error != 0) throw std::system_error(error, std::generic_category());
    return pid;
  }

  std::vector<std::string> command_;
  std::vector<std::string> environment_;
  std::map<pid_t, Crew> children_;
};

}  // namespace

std::unique_ptr<Launcher> process_launcher(const LaunchOrders& orders,
                                           const std::vector<std::string>& command) {
  return std::make_unique<ProcessLauncher>(orders, command);
}

}  // namespace chromesh::coordinator
