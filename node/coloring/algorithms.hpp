#pragma once

#include <vector>

#include "chromesh/node/program/program.hpp"

namespace chromesh {

/// The algorithms that ship with chromesh, the default first.
std::vector<AlgorithmEntry> builtin_algorithms();

}  // namespace chromesh
