#include "chromesh/coordinator/reports/csv.hpp"

#include <fmt/format.h>

#include <ostream>

#include "chromesh/topology/writers/writers.hpp"

namespace chromesh::coordinator {

std::string csv_cell(std::string_view text) {
  std::string cell;
  topology::append_name(cell, text, ',');
  return cell;
}

void write_values(std::ostream& out, const topology::Graph& graph, const RunResult& result) {
  const auto row = [&](std::uint32_t vertex, std::uint32_t neighbor, std::uint32_t value) {
    if (value == topology::uncolored) return;
    out << csv_cell(graph.names[vertex]) << ',' << csv_cell(graph.names[neighbor]) << ',' << value
        << '\n';
  };
  out << "vertex,neighbor,value\n";
  for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) {
    const auto [source, target] = graph.edges[edge];
    row(source, target, result.at_source[edge]);
    row(target, source, result.at_target[edge]);
  }
}

void TimingsWriter::begin(const Network& network, const Algorithm& algorithm) {
  network_ = &network;
  algorithm_ = &algorithm;
  out_ << "round,stage,vertices,messages,bits,resends,late,latency_ms,slowest_vertex\n";
}

void TimingsWriter::round(const RoundRecord& record) {
  out_ << fmt::format("{},{},{},{},{},{},{},{:.3f},{}\n", algorithm_->round_number(record.round),
                      csv_cell(record.stage), record.vertex_steps, record.messages, record.bits,
                      record.retransmissions, record.late_messages, record.round_seconds * 1e3,
                      record.slowest ? csv_cell(network_->name(*record.slowest)) : "");
}

}  // namespace chromesh::coordinator
