#pragma once

#include <memory>

#include "chromesh/node/program/program.hpp"

namespace chromesh::coloring {

/// A greedy start, then chains that are found by searches which branch at every hop.
std::unique_ptr<Algorithm> make_branching(const Parameters& parameters);

}  // namespace chromesh::coloring
