// Inputs on which the paper's window rule chooses tips. Its windows are empty unless ℓ is at least
// 10Δ⁴ = 810, and no random graph has bichromatic paths that long.
#pragma once

#include "chromesh/topology/generators.hpp"

namespace chromesh::test {

inline constexpr std::uint64_t shortest_windowed_step = 810;

/// A spider on whose tails every possible tip has an inherited fan with another long path, so that
/// with ℓ = 810 the first terminating chain has three steps.
topology::ColoredGraph three_step_spider();

/// Five uncolored edges. With ℓ = 810, two get chains of three steps, two get chains of two steps
/// that meet those, and one has its second step abandoned. The seed picks the places.
topology::ColoredGraph woven_spiders(std::uint64_t seed);

}  // namespace chromesh::test
