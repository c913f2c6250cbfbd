#pragma once

#include "chromesh/coordinator/core/problem.hpp"

namespace chromesh::coordinator {

/// Whatever the programs output: a number for each vertex and for each end of an edge, or none.
class PlainValues final : public Problem {
 public:
  /// `checks`: whether the algorithm's own checker is asked, if it has one.
  explicit PlainValues(const Job& job, bool checks = false)
      : job_(job), checks_(checks && job.entry.check) {}

  std::string check(const RunResult& result) override;
  std::string_view checked_name() const override { return checks_ ? "the output" : ""; }

  std::span<const topology::Format> formats(View view) const override;
  void write(std::ostream& out, View view, topology::Format format,
             const RunResult& result) const override;
  bool is_worth_writing(const RunResult& result, Destination destination) const override;
  Summary summary(const RunResult& result) const override;
  void add_stats(Json& stats) const override;
  void add_report(const RunResult& result, const Excerpt& excerpt, Json& page) const override;

 private:
  const Job& job_;
  bool checks_;
};

}  // namespace chromesh::coordinator
