#include "chromesh/coordinator/tools/report/timings.hpp"

#include <fmt/format.h>

#include <ostream>

#include "chromesh/topology/write.hpp"

namespace chromesh::coordinator {

using topology::csv_cell;

void TimingsWriter::begin(const Job& job) {
  job_ = &job;
  out_ << "round,stage,vertices,messages,bits,resends,late,latency_ms,slowest_vertex,"
          "last_sender,control_ms,links_ms,resends_ms,computing_ms,barrier_free_ms\n";
}

void TimingsWriter::round(const RoundRecord& record) {
  const auto name = [&](std::optional<VertexId> vertex) {
    return vertex ? csv_cell(job_->network.name(*vertex)) : "";
  };
  const std::optional<Last>& last = record.last;
  const TimeSplit& split = record.split;
  out_ << fmt::format(
      "{},{},{},{},{},{},{},{:.3f},{},{},{:.3f},{:.3f},{:.3f},{:.3f},{}\n",
      job_->algorithm->round_number(record.round), csv_cell(record.stage), record.vertex_steps,
      record.messages, record.bits, record.retransmissions, record.late_messages,
      record.round_seconds * 1e3, last ? name(last->vertex) : "", last ? name(last->sender) : "",
      split.control * 1e3, split.links * 1e3, split.resends * 1e3, split.computing * 1e3,
      last ? fmt::format("{:.3f}", record.barrier_free_seconds * 1e3) : "");
}

}  // namespace chromesh::coordinator
