#pragma once

#include <string>

#include "chromesh/coordinator/core/observer.hpp"
#include "chromesh/support/stopwatch.hpp"

namespace chromesh::cli {

/// Prints a run's notes to standard error and, if that is a terminal, keeps a line of progress
/// under them.
class Progress final : public coordinator::Observer {
 public:
  explicit Progress(bool quiet);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() override { erase(); }

  void begin(const coordinator::Job& job) override;
  void round(const coordinator::RoundRecord& record) override;
  void note(const std::string& line) override;
  void status(const wire::Status& status) override;
  void warning(const std::string& line) override;

  /// What starts the line of progress.
  void set_prefix(std::string prefix) { prefix_ = std::move(prefix); }
  void erase();

 private:
  void show(const std::string& text);

  bool quiet_;
  bool on_terminal_;
  bool shown_ = false;
  std::string prefix_;
  const Algorithm* algorithm_ = nullptr;
  std::uint64_t messages_ = 0;
  Stopwatch since_start_;
  Stopwatch since_shown_;
};

}  // namespace chromesh::cli
