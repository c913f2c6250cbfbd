#pragma once

#include <atomic>
#include <chrono>
#include <future>
#include <thread>
#include <vector>

namespace chromesh::coordinator {

/// Calls `work(index, stop)` for each index below `count`, on up to `threads` threads, and passes
/// the results to `take` in order of index, on the calling thread. `stop` is an atomic flag that
/// asks the work to end early: after `interrupt`, an exception, or a `take` that returns false.
/// Returns whether every result was taken.
template <class Work, class Take>
bool in_parallel(std::size_t count, std::size_t threads, const std::atomic<bool>* interrupt,
                 Work work, Take take) {
  std::atomic<bool> stop = false;
  using Result = decltype(work(count, stop));
  std::vector<std::promise<Result>> promises(count);
  std::vector<std::future<Result>> results;
  results.reserve(count);
  for (auto& promise : promises) results.push_back(promise.get_future());

  std::atomic<std::size_t> next = 0;
  const auto serve = [&](const std::stop_token& leaving) {
    const std::stop_callback on_leaving(leaving, [&] { stop = true; });
    for (std::size_t index = next++; index < count && !stop; index = next++) {
      std::promise<Result> promise = std::move(promises[index]);
      try {
        promise.set_value(work(index, stop));
      } catch (...) {
        promise.set_exception(std::current_exception());
      }
    }
  };
  std::vector<std::jthread> workers;
  while (workers.size() < std::min(threads, count)) workers.emplace_back(serve);

  // A signal handler can wake no one, so its flag is polled.
  constexpr std::chrono::milliseconds poll_interval{20};
  for (std::future<Result>& result : results) {
    do {
      if (interrupt != nullptr && *interrupt) return false;
    } while (result.wait_for(poll_interval) != std::future_status::ready);
    if (!take(result.get())) return false;
  }
  return true;
}

}  // namespace chromesh::coordinator
