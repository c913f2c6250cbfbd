// What --program and --checker make of an algorithm.
#pragma once

#include "chromesh/coordinator/engines/engine_options.hpp"
#include "chromesh/support/line_process.hpp"

namespace chromesh::coordinator {

/// The algorithm whose vertices the command runs. It takes whatever options the job sets. The
/// engine's daemons are given the command too. Throws InputError if there is no such program.
AlgorithmEntry program_algorithm(const UserCommand& command, const JobOptions& job,
                                 EngineOptions& engine);

/// What tells a daemon to run the command, in a run with that timeout for a round.
std::vector<std::string> program_arguments(const UserCommand& command, wire::Micros timeout);

/// Has the command judge the algorithm's outputs, after any checker that it has.
void add_checker(AlgorithmEntry& entry, const UserCommand& command);

/// The files that the command's words name, as they are written.
std::vector<std::string> files_named_in(const UserCommand& command);

/// A child for each vertex is the default only where that is few.
Mode default_program_mode(Mode usual, std::uint32_t vertices);

}  // namespace chromesh::coordinator
