#pragma once

#include <cstdint>

namespace chromesh::coloring {

/// Scrambles two numbers. For a fixed `salt` no two values collide, since every step of the
/// SplitMix64 finalizer can be undone. Transcripts depend on it.
constexpr std::uint64_t hash(std::uint64_t value, std::uint64_t salt) {
  std::uint64_t mixed = value + (salt + 1) * 0x9e3779b97f4a7c15;
  mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
  mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
  return mixed ^ (mixed >> 31);
}

}  // namespace chromesh::coloring
