#include "chromesh/coordinator/tools/report/timings.hpp"

#include <fmt/format.h>

#include <ostream>

#include "chromesh/topology/write.hpp"

namespace chromesh::coordinator {

using topology::csv_cell;

void TimingsWriter::begin(const Job& job) {
  job_ = &job;
  out_ << "round,stage,vertices,messages,bits,resends,late,latency_ms,slowest_vertex\n";
}

void TimingsWriter::round(const RoundRecord& record) {
  out_ << fmt::format("{},{},{},{},{},{},{},{:.3f},{}\n",
                      job_->algorithm->round_number(record.round), csv_cell(record.stage),
                      record.vertex_steps, record.messages, record.bits, record.retransmissions,
                      record.late_messages, record.round_seconds * 1e3,
                      record.slowest ? csv_cell(job_->network.name(*record.slowest)) : "");
}

}  // namespace chromesh::coordinator
