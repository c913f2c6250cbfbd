#pragma once

#include <iosfwd>

#include "chromesh/coordinator/core/observer.hpp"
#include "chromesh/coordinator/tools/trace/filter.hpp"

namespace chromesh::coordinator {

struct TraceOptions {
  TraceQuery query = {};
  /// JSON lines in place of text.
  bool json = false;
};

// These throw InputError where a trace turns out to be damaged, after writing all that came before.

/// A line for each message and each change.
void print_trace(std::ostream& out, const std::string& path, const TraceOptions& options,
                 Observer& observer);

/// Prints the first difference, if there is one, and returns whether the traces agree.
bool compare_traces(std::ostream& out, const std::string& path, const std::string& other_path,
                    const TraceOptions& options, Observer& observer);

}  // namespace chromesh::coordinator
