#pragma once

#include <iosfwd>

#include "chromesh/coordinator/core/observer.hpp"

namespace chromesh::coordinator {

/// --timings: a row for each active round.
class TimingsWriter final : public Observer {
 public:
  explicit TimingsWriter(std::ostream& out) : out_(out) {}

  void begin(const Job& job) override;
  void round(const RoundRecord& record) override;

 private:
  std::ostream& out_;
  const Job* job_ = nullptr;
};

}  // namespace chromesh::coordinator
