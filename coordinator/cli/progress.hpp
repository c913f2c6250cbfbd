#pragma once

#include <string>

#include "chromesh/coordinator/run/observer.hpp"
#include "chromesh/support/stopwatch.hpp"

namespace chromesh::cli {

/// Prints a run's notes to standard error and, if that is a terminal, keeps a line of progress
/// under them.
class Progress final : public coordinator::Observer {
 public:
  /// `prefix` starts the line of progress.
  explicit Progress(bool quiet, std::string prefix = {});
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() override { erase(); }

  void begin(const coordinator::Network& network, const Algorithm& algorithm) override;
  void round(const coordinator::RoundRecord& record) override;
  void note(const std::string& line) override;
  void warning(const std::string& line) override;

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

/// Text for the user, on standard error. A failure to write it changes nothing.
void tell(const std::string& text);

}  // namespace chromesh::cli
