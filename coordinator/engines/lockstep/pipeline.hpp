#pragma once

#include <condition_variable>
#include <cstddef>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace chromesh::coordinator {

/// Has several threads produce numbered items, which the calling thread consumes in order.
class Pipeline {
 public:
  /// `thread` is below the count of threads, and 0 for the calling one. It must not throw.
  using Produce = std::function<void(std::size_t item, std::size_t thread)>;
  using Consume = std::function<void(std::size_t item)>;

  /// `threads` includes the caller's. The others start when they are first needed.
  explicit Pipeline(std::size_t threads) : threads_(threads), produced_(8 * threads) {}
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;
  ~Pipeline();

  /// Item i + window() is not begun before item i is consumed, so the two can share a buffer.
  std::size_t window() const { return produced_.size(); }

  /// If `consume` throws, the exception passes through once no thread is producing any more.
  void run(std::size_t items, const Produce& produce, const Consume& consume);

 private:
  using Lock = std::unique_lock<std::mutex>;

  void start_helpers();
  void help(std::size_t thread);
  bool can_begin() const { return begun_ < items_ && begun_ < consumed_ + window(); }
  void produce_next(Lock& lock, std::size_t thread);

  std::size_t threads_;
  std::vector<std::thread> helpers_;

  std::mutex mutex_;
  std::condition_variable work_offered_;
  std::condition_variable item_produced_;
  const Produce* produce_ = nullptr;
  std::size_t items_ = 0;
  std::size_t begun_ = 0;
  std::size_t producing_ = 0;
  std::size_t consumed_ = 0;
  std::vector<bool> produced_;  // by item, modulo the window
  bool closing_ = false;
};

}  // namespace chromesh::coordinator
