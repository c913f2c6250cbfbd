#pragma once

#include "chromesh/coordinator/core/result.hpp"

namespace chromesh::coordinator {

/// The verdict of the checker that the job's algorithm brings: why the outputs are wrong, or
/// nothing. It is not asked about a run that did not finish.
std::string own_check(const Job& job, const RunResult& result);

}  // namespace chromesh::coordinator
