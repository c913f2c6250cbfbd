#pragma once

#include "chromesh/coordinator/core/problem.hpp"

namespace chromesh::coordinator {

/// The job's fault plan and deadline in words, as rows of what is affected and how. There are none
/// for a clean run, and a bounded number for any.
Json plan_table(const Job& job);

}  // namespace chromesh::coordinator
