#pragma once

#include <memory>

#include "chromesh/coordinator/core/job.hpp"
#include "chromesh/coordinator/tools/trace/trace_reader.hpp"

namespace chromesh::coordinator {

/// The job that a trace was recorded of: the graph, algorithm and options that were `given`, with
/// the trace's initial values, deadline, and vertices and links to come. It has no changes planned.
/// Throws InputError, with the cause, if the trace is of another graph or of other options.
std::unique_ptr<Job> traced_job(const TraceReader& trace, const Job& given);

/// The edge that a change names. Throws InputError if there is none.
std::uint32_t traced_edge(const TraceReader& trace, const Network& network, wire::TracedLink link);

}  // namespace chromesh::coordinator
