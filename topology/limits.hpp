// The largest input that is read or generated. docs/formats.md states the same figures.
#pragma once

#include <cstddef>
#include <cstdint>

namespace chromesh::topology::limits {

inline constexpr std::uint64_t vertices = 20'000'000;
/// Counts repeated edges and self-loops too.
inline constexpr std::uint64_t edges = 100'000'000;
inline constexpr std::size_t name_bytes = 4096;
/// Of formats that are read by the line.
inline constexpr std::size_t line_bytes = std::size_t{64} << 20;
/// One string, tag or comment, in formats that pay no heed to lines.
inline constexpr std::size_t token_bytes = std::size_t{16} << 20;
inline constexpr std::size_t columns = 100'000;
inline constexpr std::size_t nesting = 100;
/// The values of a JSON, YAML or GML file that are held at once. Vertices and edges pass through.
inline constexpr std::size_t held_values = 2'000'000;
/// The values that all the aliases of a YAML file stand for, together.
inline constexpr std::size_t aliased_values = 1'000'000;
inline constexpr std::size_t yaml_bytes = std::size_t{512} << 20;
inline constexpr std::uint64_t unpacked_bytes = std::uint64_t{16} << 30;
/// Graphs shrink far less than this under gzip. Applies from `line_bytes` of output on.
inline constexpr std::uint64_t packing_ratio = 200;

}  // namespace chromesh::topology::limits
