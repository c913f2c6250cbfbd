#include "chromesh/coordinator/engines/lockstep/pipeline.hpp"

#include <system_error>

namespace chromesh::coordinator {

Pipeline::~Pipeline() {
  {
    const Lock lock(mutex_);
    closing_ = true;
  }
  work_offered_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

void Pipeline::start_helpers() {
  try {
    while (helpers_.size() + 1 < threads_) {
      helpers_.emplace_back(&Pipeline::help, this, helpers_.size() + 1);
    }
  } catch (const std::system_error&) {
    // The result does not depend on the count of threads, so those that could be had will do.
    threads_ = helpers_.size() + 1;
  }
}

void Pipeline::help(std::size_t thread) {
  Lock lock(mutex_);
  while (true) {
    work_offered_.wait(lock, [&] { return closing_ || can_begin(); });
    if (closing_) return;
    produce_next(lock, thread);
    item_produced_.notify_one();
  }
}

void Pipeline::produce_next(Lock& lock, std::size_t thread) {
  const std::size_t item = begun_++;
  ++producing_;
  lock.unlock();
  (*produce_)(item, thread);
  lock.lock();
  --producing_;
  produced_[item % window()] = true;
}

void Pipeline::run(std::size_t items, const Produce& produce, const Consume& consume) {
  if (items > 1) start_helpers();
  Lock lock(mutex_);
  produce_ = &produce;
  items_ = items;
  begun_ = consumed_ = 0;
  produced_.assign(window(), false);
  while (consumed_ < items) {
    if (items > 1 && can_begin()) work_offered_.notify_all();
    if (!produced_[consumed_ % window()]) {
      can_begin() ? produce_next(lock, 0) : item_produced_.wait(lock);
      continue;
    }
    lock.unlock();
    try {
      consume(consumed_);
    } catch (...) {
      lock.lock();
      items_ = 0;
      item_produced_.wait(lock, [&] { return producing_ == 0; });
      throw;
    }
    lock.lock();
    produced_[consumed_++ % window()] = false;
  }
}

}  // namespace chromesh::coordinator
