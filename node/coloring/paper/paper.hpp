#pragma once

#include <memory>

#include "chromesh/node/program/program.hpp"

namespace chromesh::coloring {

/// The algorithm of Brandt, Narayanan and Nolin, "A Fast Deterministic Algorithm for (Δ+1)-Edge
/// Coloring in CONGEST", with its own constants and its own count of rounds.
std::unique_ptr<Algorithm> make_paper(const Parameters& parameters);

}  // namespace chromesh::coloring
