// The parts of a run, as a trace has them.
#pragma once

#include "chromesh/coordinator/core/result.hpp"
#include "chromesh/protocol/trace.hpp"

namespace chromesh::coordinator {

wire::TraceHeader traced_header(const Job& job);
wire::TracedStart traced_start(const Job& job, VertexId vertex);
wire::TracedVertex traced_vertex(const Job& job, VertexId vertex);
wire::TraceChange traced_change(const Change& change, const Network& network);
/// Has a value for every port.
wire::TracedOutput traced_output(const Network& network, const RunResult& result, VertexId vertex);

}  // namespace chromesh::coordinator
