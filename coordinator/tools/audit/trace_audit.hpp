#pragma once

#include "chromesh/coordinator/tools/audit/audit.hpp"
#include "chromesh/coordinator/tools/trace/trace_reader.hpp"

namespace chromesh::coordinator {

/// Audits the run that a trace holds, which must not have been read yet. `given` has the graph, and
/// the algorithm and options that the header names. Throws InputError if the trace is damaged, or
/// is of another graph or other options.
AuditReport audit_trace(TraceReader& trace, const Job& given, const AuditOptions& options,
                        Observer& observer);

}  // namespace chromesh::coordinator
