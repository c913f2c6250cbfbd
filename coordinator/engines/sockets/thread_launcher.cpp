#include <condition_variable>
#include <mutex>
#include <set>
#include <thread>
#include <utility>

#include "chromesh/coordinator/engines/sockets/launcher.hpp"
#include "chromesh/node/daemon/serve.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

/// A thread that is stuck in a program cannot be ended, so the threads share all that they use.
struct Shared {
  daemon::ServeOptions options;
  std::vector<AlgorithmEntry> algorithms;
  std::atomic<bool> stop = false;

  std::mutex mutex;
  std::condition_variable changed;
  std::set<wire::Seat> ended;
  std::vector<DaemonExit> exits;
};

void serve_seat(const std::shared_ptr<Shared>& shared, const DaemonGroup& group) {
  daemon::ServeOptions options = shared->options;
  options.seat = group.first;
  options.bind = group.address;
  const daemon::Ending ending = daemon::serve(options, shared->algorithms);

  const std::lock_guard lock(shared->mutex);
  shared->ended.insert(group.first);
  shared->exits.push_back({group, "failed: " + printable(ending.reason)});
  shared->changed.notify_all();
}

class ThreadLauncher final : public Launcher {
 public:
  ThreadLauncher(const LaunchOrders& orders, const AlgorithmEntry& entry) {
    daemon::ServeOptions& options = shared_->options;
    options.local_socket = orders.socket;
    options.tls = std::make_shared<wire::TlsContext>(wire::TlsContext::Role::daemon, orders.token);
    options.state_dir = orders.state_dir;
    options.supervised = true;
    options.stop = &shared_->stop;
    shared_->algorithms = {entry};
  }
  ThreadLauncher(const ThreadLauncher&) = delete;
  ThreadLauncher& operator=(const ThreadLauncher&) = delete;

  ~ThreadLauncher() override {
    shared_->stop = true;
    std::unique_lock lock(shared_->mutex);
    while (shared_->ended.size() < threads_.size()) {
      if (shared_->changed.wait_for(lock, std::chrono::seconds(2)) == std::cv_status::timeout)
        break;
    }
    for (auto& [seat, thread] : threads_) {
      shared_->ended.contains(seat) ? thread.join() : thread.detach();
    }
  }

  void start(const DaemonGroup& group) override {
    threads_.emplace_back(group.first, std::thread(serve_seat, shared_, group));
  }

  std::vector<DaemonExit> exits() override {
    const std::lock_guard lock(shared_->mutex);
    return std::exchange(shared_->exits, {});
  }

 private:
  std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
  std::vector<std::pair<wire::Seat, std::thread>> threads_;
};

}  // namespace

std::unique_ptr<Launcher> thread_launcher(const LaunchOrders& orders, const AlgorithmEntry& entry) {
  return std::make_unique<ThreadLauncher>(orders, entry);
}

}  // namespace chromesh::coordinator
