#pragma once

#include <stdexcept>
#include <string>

namespace chromesh::coordinator {

enum class Outcome {
  /// Nothing is in flight and no vertex waits to wake.
  finished,
  /// The next round would pass JobOptions::max_rounds.
  round_limit,
  /// A program threw an exception.
  program_failed,
  /// A daemon, a link or a disk failed in a way that cannot be masked.
  stalled,
  interrupted,
  model_violated,
};

/// Whether another try, from where this one stopped, could get further.
constexpr bool resumable(Outcome outcome) {
  return outcome == Outcome::round_limit || outcome == Outcome::stalled ||
         outcome == Outcome::interrupted;
}

/// Ends a run early. run() turns it into its result.
class RunStopped : public std::runtime_error {
 public:
  RunStopped(Outcome outcome, const std::string& reason)
      : std::runtime_error(reason), outcome_(outcome) {}

  Outcome outcome() const { return outcome_; }

 private:
  Outcome outcome_;
};

}  // namespace chromesh::coordinator
