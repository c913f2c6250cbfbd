#pragma once

#include "chromesh/coordinator/core/problem.hpp"
#include "chromesh/coordinator/problems/coloring/chain_log.hpp"
#include "chromesh/coordinator/problems/coloring/partial_coloring.hpp"

namespace chromesh::coordinator {

/// The outputs must be a proper edge coloring within the algorithm's palette. Its changes are the
/// chains, if the algorithm reports them.
class EdgeColoring final : public Problem {
 public:
  explicit EdgeColoring(const Job& job);

  bool log_changes(std::ostream& out) override;
  void keep_changes() override;
  bool wants_events() const override { return chains_.has_value(); }
  void event(Round round, VertexId vertex, const Event& event) override;

  std::string check(const RunResult& result) override;
  std::string_view checked_name() const override { return "the coloring"; }
  const PartialColoring& solution() const { return solution_; }
  /// Nothing if the algorithm reports no chains.
  const std::optional<ChainLog>& chains() const { return chains_; }

  std::span<const topology::Format> formats(View view) const override;
  void write(std::ostream& out, View view, topology::Format format,
             const RunResult& result) const override;
  bool is_worth_writing(const RunResult& result, Destination destination) const override;
  std::string advice(const std::string& written_to) const override;
  Summary summary(const RunResult& result) const override;
  void add_stats(Json& stats) const override;

  // In report.cpp.
  std::uint64_t open_edges(Round round) const override;
  std::vector<VertexId> focus() const override;
  void add_report(const RunResult& result, const Excerpt& excerpt, Json& page) const override;

 private:
  const Job& job_;
  std::uint64_t open_at_start_;
  std::optional<ChainLog> chains_;
  /// While changes are kept: the edges without a color at the end of each round with an event.
  std::optional<std::map<Round, std::uint64_t>> open_;
  PartialColoring solution_;
};

}  // namespace chromesh::coordinator
