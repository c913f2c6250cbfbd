#pragma once

#include <cstdint>

#include "chromesh/coordinator/engines/engine_options.hpp"

namespace chromesh::coordinator {

/// A loopback address has about 28,000 ports, and finding a free one slows down as they fill.
inline constexpr std::uint32_t max_sockets_per_address = 8192;

/// How many daemons a run has, and where they live.
struct Layout {
  std::uint32_t daemons = 0;
  /// 0 if the daemons are threads of this process.
  std::uint32_t daemons_per_process = 0;
};

/// Fits a socket mode within a limit on each process's descriptors. Throws InputError,
/// saying what to change, if it cannot.
Layout lay_out(const EngineOptions& options, const FaultPlan& faults, std::uint32_t vertices,
               std::size_t descriptor_limit);

/// `thread` up to 4,096 vertices, or `process` if a crash is planned; `pooled` for more, for a
/// given number of daemons, or if the limit has no room for a connection to each vertex.
Mode default_mode(const EngineOptions& options, const FaultPlan& faults, std::uint32_t vertices,
                  std::size_t descriptor_limit);

}  // namespace chromesh::coordinator
