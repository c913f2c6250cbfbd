// An entry of a trace as one line, without its end.
#pragma once

#include <string>

#include "chromesh/coordinator/tools/trace/trace_reader.hpp"

namespace chromesh::coordinator {

std::string text_line(const TraceReader& trace, const TraceEntry& entry);
std::string json_line(const TraceReader& trace, const TraceEntry& entry);

}  // namespace chromesh::coordinator
