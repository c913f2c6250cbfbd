#include "chromesh/support/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <system_error>

namespace chromesh {
namespace {

std::atomic<bool> stop_requested = false;

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  pointers.reserve(texts.size() + 1);
  for (std::string& text : texts) pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

void add_own_variables(std::vector<std::string>& environment) {
  const std::vector<std::string> given = environment;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view own = *entry;
    const auto replaces = [&](const std::string& other) {
      return own.starts_with(other.substr(0, other.find('=') + 1));
    };
    if (std::ranges::none_of(given, replaces)) environment.emplace_back(own);
  }
}

}  // namespace

Descriptor::Descriptor(int number, const char* call) : number_(number) {
  if (number < 0) throw std::system_error(errno, std::generic_category(), call);
}

bool Descriptor::reset(int number) {
  if (number_ >= 0) close(number_);
  number_ = number;
  return number_ >= 0;
}

std::pair<Descriptor, Descriptor> open_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) ends = {-1, -1};
  return {Descriptor(ends[0], "pipe"), Descriptor(ends[1], "pipe")};
}

pid_t spawn(Child child) {
  add_own_variables(child.environment);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  if (child.own_group) posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (child.input != nullptr) {
    posix_spawn_file_actions_adddup2(&actions, child.input->get(), STDIN_FILENO);
  }
  if (child.errors != nullptr)
    posix_spawn_file_actions_adddup2(&actions, child.errors->get(), STDERR_FILENO);
  posix_spawn_file_actions_adddup2(
      &actions, child.output != nullptr ? child.output->get() : STDERR_FILENO, STDOUT_FILENO);
  if (!child.directory.empty())
    posix_spawn_file_actions_addchdir_np(&actions, child.directory.c_str());
  int first_unused = channel_descriptor;
  if (child.channel != nullptr) {
    posix_spawn_file_actions_adddup2(&actions, child.channel->get(), first_unused++);
  }
  if (child.input == nullptr) {
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  }

  posix_spawn_file_actions_addclosefrom_np(&actions, first_unused);

  pid_t pid = 0;
  const int error =
      posix_spawnp(&pid, child.command[0].c_str(), &actions, &attributes,
                   pointers_to(child.command).data(), pointers_to(child.environment).data());
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start a process");
  return pid;
}

std::string describe_end(int status) {
  if (!WIFSIGNALED(status)) return "exited with status " + std::to_string(WEXITSTATUS(status));
  const char* name = sigabbrev_np(WTERMSIG(status));
  return "was killed by SIG" + (name != nullptr ? name : std::to_string(WTERMSIG(status)));
}

std::size_t raise_descriptor_limit() {
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  const rlimit raised{limit.rlim_max, limit.rlim_max};
  return setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
}

const std::atomic<bool>& catch_stop_signals() {
  struct sigaction action{};
  action.sa_handler = [](int /*signal*/) { stop_requested = true; };
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // A second Ctrl-C insists. A second SIGTERM does not: a scheduler signals the whole job, and
    // the script around the program passes the signal on.
    action.sa_flags = static_cast<int>(SA_RESTART | (signal == SIGINT ? SA_RESETHAND : 0));
    struct sigaction before{};
    sigaction(signal, nullptr, &before);
    if (before.sa_handler != SIG_IGN || signal == SIGINT) sigaction(signal, &action, nullptr);
  }
  return stop_requested;
}

bool stop_is_requested() { return stop_requested; }

void ignore_file_size_signal() { std::signal(SIGXFSZ, SIG_IGN); }

}  // namespace chromesh
