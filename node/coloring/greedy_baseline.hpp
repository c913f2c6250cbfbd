#pragma once

#include <memory>

#include "chromesh/node/program/program.hpp"

namespace chromesh::coloring {

/// The greedy start alone, with 2Δ-1 colors: enough that every edge has one free at both ends.
std::unique_ptr<Algorithm> make_greedy(const Parameters& parameters);

}  // namespace chromesh::coloring
