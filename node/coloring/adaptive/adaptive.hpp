#pragma once

#include <memory>

#include "chromesh/node/program/program.hpp"

namespace chromesh::coloring {

/// A greedy start and fan trials, then epochs of short multi-step Vizing chains, all built at once.
std::unique_ptr<Algorithm> make_adaptive(const Parameters& parameters);

/// The same with a single construction phase, so that every chain is a whole one-step chain.
std::unique_ptr<Algorithm> make_vizing(const Parameters& parameters);

}  // namespace chromesh::coloring
