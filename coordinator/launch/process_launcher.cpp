#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <map>
#include <thread>

#include "chromesh/coordinator/launch/launcher.hpp"
#include "chromesh/coordinator/run/stopwatch.hpp"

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

    // In process groups of their own, daemons leave Ctrl-C to the coordinator. What a program
    // prints must not end up in a coloring on standard output.
    posix_spawnattr_init(&attributes_);
    posix_spawnattr_setflags(&attributes_, POSIX_SPAWN_SETPGROUP);
    posix_spawn_file_actions_init(&actions_);
    posix_spawn_file_actions_addopen(&actions_, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions_, STDERR_FILENO, STDOUT_FILENO);
    posix_spawn_file_actions_addclosefrom_np(&actions_, STDERR_FILENO + 1);
    // If this were inherited as ignored, children would be reaped unseen.
    std::signal(SIGCHLD, SIG_DFL);
  }
  ProcessLauncher(const ProcessLauncher&) = delete;
  ProcessLauncher& operator=(const ProcessLauncher&) = delete;

  ~ProcessLauncher() override {
    for (const auto& [pid, crew] : children_) kill(pid, SIGKILL);
    for (const auto& [pid, crew] : children_) waitpid(pid, nullptr, 0);
    posix_spawn_file_actions_destroy(&actions_);
    posix_spawnattr_destroy(&attributes_);
  }

  void start(const Crew& crew) override {
    std::vector<std::string> words = command_;
    words.insert(words.end(), {"--bind", crew.address, "--seat", std::to_string(crew.first)});
    if (crew.count > 1) words.insert(words.end(), {"--threads", std::to_string(crew.count)});
    pid_t pid = 0;
    const int error = posix_spawn(&pid, words[0].c_str(), &actions_, &attributes_,
                                  pointers_to(words).data(), pointers_to(environment_).data());
    if (error != 0) throw std::system_error(error, std::generic_category());
    children_.emplace(pid, crew);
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
  std::vector<std::string> command_;
  std::vector<std::string> environment_;
  posix_spawnattr_t attributes_{};
  posix_spawn_file_actions_t actions_{};
  std::map<pid_t, Crew> children_;
};

}  // namespace

std::unique_ptr<Launcher> process_launcher(const LaunchOrders& orders,
                                           const std::vector<std::string>& command) {
  return std::make_unique<ProcessLauncher>(orders, command);
}

}  // namespace chromesh::coordinator
