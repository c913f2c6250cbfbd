#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <map>
#include <thread>

#include "chromesh/coordinator/engines/sockets/launcher.hpp"
#include "chromesh/node/daemon/siblings.hpp"
#include "chromesh/support/process.hpp"
#include "chromesh/support/stopwatch.hpp"

namespace chromesh::coordinator {
namespace {

constexpr double departure_seconds = 2;

DaemonExit exit_of(const DaemonGroup& group, int status) {
  const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  return {group, describe_end(status),
          signal == SIGKILL || signal == SIGTERM || signal == SIGINT || signal == SIGHUP};
}

class ProcessLauncher final : public Launcher {
 public:
  ProcessLauncher(const LaunchOrders& orders, std::vector<std::string> command)
      : command_(std::move(command)), token_variable_("CHROMESH_TOKEN=" + orders.token.text()) {
    if (access(command_[0].c_str(), X_OK) != 0) {
      throw InputError(fmt::format("{}: cannot run the daemon: {}", command_[0],
                                   std::generic_category().message(errno)));
    }
    command_.insert(command_.end(), {"--supervised", "--coordinator", "@" + orders.socket});
    if (!orders.state_dir.empty())
      command_.insert(command_.end(), {"--state-dir", orders.state_dir});

    // If this were inherited as ignored, children would be reaped unseen.
    std::signal(SIGCHLD, SIG_DFL);
  }
  ProcessLauncher(const ProcessLauncher&) = delete;
  ProcessLauncher& operator=(const ProcessLauncher&) = delete;

  ~ProcessLauncher() override {
    for (const auto& [pid, group] : children_) kill(pid, SIGKILL);
    for (const auto& [pid, group] : children_) waitpid(pid, nullptr, 0);
  }

  void start(const DaemonGroup& group) override {
    if (group.apart && group.count > 1) return start_siblings(group);
    children_.emplace(spawn_daemon(group, "--threads", nullptr), group);
  }

  std::vector<DaemonExit> exits() override {
    // One look tells whether any child has ended, without reaping one that is not ours.
    siginfo_t any{};
    if (waitid(P_ALL, 0, &any, WEXITED | WNOHANG | WNOWAIT) != 0 || any.si_pid == 0) return {};
    std::vector<DaemonExit> ended;
    std::erase_if(children_, [&](const auto& child) {
      int status = 0;
      if (waitpid(child.first, &status, WNOHANG) != child.first) return false;
      ended.push_back(exit_of(child.second, status));
      return true;
    });
    return ended;
  }

  void await_departure() override {
    for (const Stopwatch watch; !children_.empty() && watch.seconds() < departure_seconds;) {
      if (exits().empty()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }

 private:
  void start_siblings(const DaemonGroup& group) {
    const auto member = [&](std::uint32_t index) {
      return DaemonGroup{group.first + index, 1, group.address};
    };
    auto [announcements, channel] = open_pipe();
    children_.emplace(spawn_daemon(group, "--processes", &channel), member(0));
    channel.reset();

    std::vector<bool> started(group.count);
    daemon::Announcement heard;
    while (read(announcements.get(), &heard, sizeof heard) == sizeof heard) {
      started.at(heard.index) = true;
      children_.emplace(heard.pid, member(heard.index));
    }
    // The first may have been killed, or have run out of processes, before it had made the rest.
    for (std::uint32_t index = 1; index < group.count; ++index) {
      if (!started[index]) start(member(index));
    }
  }

  pid_t spawn_daemon(const DaemonGroup& group, const char* count_option,
                     const Descriptor* channel) {
    std::vector<std::string> words = command_;
    words.insert(words.end(), {"--bind", group.address, "--seat", std::to_string(group.first)});
    if (group.count > 1) words.insert(words.end(), {count_option, std::to_string(group.count)});

    return spawn({words, {token_variable_}, nullptr, channel, /*own_group=*/true});
  }

  std::vector<std::string> command_;
  std::string token_variable_;
  std::map<pid_t, DaemonGroup> children_;
};

}  // namespace

std::unique_ptr<Launcher> process_launcher(const LaunchOrders& orders,
                                           const std::vector<std::string>& command) {
  return std::make_unique<ProcessLauncher>(orders, command);
}

}  // namespace chromesh::coordinator
