// Runs a job: the one call behind every command that does.
#pragma once

#include "chromesh/coordinator/core/problem.hpp"
#include "chromesh/coordinator/engines/engine_options.hpp"

namespace chromesh::coordinator {

/// Throws InputError if the mode cannot do what the other options ask. run() calls it.
void check_mode(const EngineOptions& engine, const JobOptions& job);

/// Runs the job on the engine that the mode names, and has the problem check the outputs. Under a
/// round deadline, a job that has no limit on its rounds is given one.
/// Throws InputError, before any work, for options that it cannot run with.
RunResult run(Job& job, Problem& problem, const EngineOptions& engine, Observer& observer);

}  // namespace chromesh::coordinator
