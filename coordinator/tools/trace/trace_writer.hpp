#pragma once

#include <iosfwd>

#include "chromesh/coordinator/core/observer.hpp"
#include "chromesh/coordinator/core/result.hpp"
#include "chromesh/protocol/trace.hpp"

namespace chromesh::coordinator {

/// --trace: writes a run that records its messages, a frame at a time.
class TraceWriter final : public Observer {
 public:
  explicit TraceWriter(std::ostream& out) : out_(out) {}

  void begin(const Job& job) override;
  void round(const RoundRecord& record) override;
  void message(const MessageKey& key, const Bits& bits) override;

  /// Call after the run, while its job still exists.
  void finish(const RunResult& result);

 private:
  void write(const wire::TraceFrame& frame);
  void flush();
  void write_changes(Round through);
  bool is_past_limit(Round round) const;

  std::ostream& out_;
  const Job* job_ = nullptr;
  Vocabulary vocabulary_;
  std::size_t changes_written_ = 0;
  wire::TraceEnd end_;
  wire::TraceFrame frame_ = wire::TraceRound{};
};

}  // namespace chromesh::coordinator
