#pragma once

#include <memory>

#include "chromesh/coordinator/core/problem.hpp"

namespace chromesh::coordinator {

/// The problem that the job's algorithm solves, for one run. The job must outlive it.
/// Throws InputError for a graph on which the algorithm makes no promise.
std::unique_ptr<Problem> problem_for(const Job& job);

}  // namespace chromesh::coordinator
