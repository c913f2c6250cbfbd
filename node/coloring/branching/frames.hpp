#pragma once

#include <memory>

#include "chromesh/node/program/program.hpp"

namespace chromesh::coloring::branching {

/// Runs a program whose messages are too long for the cap, by giving each of its rounds a frame of
/// `frame_rounds` real ones. Its messages must be those of Links, and fit in a frame.
std::unique_ptr<VertexProgram> in_frames(std::unique_ptr<VertexProgram> program,
                                         std::uint32_t degree, std::uint32_t cap_bits,
                                         std::uint64_t frame_rounds);

/// The frame to which a round belongs. Both count from 1.
constexpr std::uint64_t frame_of(std::uint64_t round, std::uint64_t frame_rounds) {
  return (round - 1) / frame_rounds + 1;
}

}  // namespace chromesh::coloring::branching
