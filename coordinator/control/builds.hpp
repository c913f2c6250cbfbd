// When two programs count as the same: for a daemon that joins, and for a journal that is resumed.
#pragma once

#include <string>

#include "chromesh/node/program/program.hpp"
#include "chromesh/protocol/control.hpp"

namespace chromesh::coordinator {

/// Why a daemon's release, protocol or sources bar it from a seat; empty if they do not.
std::string build_objection(const wire::Hello& hello);

/// Whether the daemon may have other code for a user's own algorithm. That is no proof, since the
/// same source gives another executable on another machine.
bool may_differ(const AlgorithmEntry& entry, const wire::Hello& hello);

/// Names all the code that decides what this algorithm sends.
std::string build_of(const AlgorithmEntry& entry);

}  // namespace chromesh::coordinator
