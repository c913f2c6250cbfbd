#pragma once

#include <string_view>
#include <vector>

#include "chromesh/node/program/program.hpp"

namespace chromesh::testing {

/// Small algorithms that test the runtime, several of them by breaking its rules.
std::vector<AlgorithmEntry> test_algorithms();

/// A test algorithm or a built-in one.
const AlgorithmEntry& algorithm(std::string_view name);

}  // namespace chromesh::testing
