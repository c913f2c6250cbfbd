#pragma once

#include "chromesh/coordinator/core/problem.hpp"

namespace chromesh::coordinator {

/// Outputs that mean nothing to chromesh. They are written as `vertex,neighbor,value`, unchecked.
class PlainValues final : public Problem {
 public:
  explicit PlainValues(const Job& job) : job_(job) {}

  std::span<const topology::Format> formats(View view) const override;
  void write(std::ostream& out, View view, topology::Format format,
             const RunResult& result) const override;
  bool is_worth_writing(const RunResult& result, Destination destination) const override;
  Summary summary(const RunResult& result) const override;
  void add_stats(Json& stats) const override;

 private:
  const Job& job_;
};

}  // namespace chromesh::coordinator
