#include "chromesh/node/daemon/signals.hpp"

#include <csignal>

namespace chromesh::daemon {
namespace {

std::atomic<bool> stop_requested = false;

}  // namespace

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

void ignore_file_size_signal() { std::signal(SIGXFSZ, SIG_IGN); }

}  // namespace chromesh::daemon
