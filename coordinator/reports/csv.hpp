#pragma once

#include <iosfwd>
#include <string>
#include <string_view>

#include "chromesh/coordinator/run/run.hpp"

namespace chromesh::coordinator {

/// Text as a cell that a spreadsheet neither splits nor runs as a formula.
std::string csv_cell(std::string_view text);

/// `vertex,neighbor,value`: what the vertices output, for an algorithm that does not color.
void write_values(std::ostream& out, const topology::Graph& graph, const RunResult& result);

/// --timings: a row for each active round.
class TimingsWriter final : public Observer {
 public:
  explicit TimingsWriter(std::ostream& out) : out_(out) {}

  void begin(const Network& network, const Algorithm& algorithm) override;
  void round(const RoundRecord& record) override;

 private:
  std::ostream& out_;
  const Network* network_ = nullptr;
  const Algorithm* algorithm_ = nullptr;
};

}  // namespace chromesh::coordinator
