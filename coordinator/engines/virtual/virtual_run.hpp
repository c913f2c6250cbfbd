// The real controller and the real daemons, on a simulated network, disk and clock.
#pragma once

#include "chromesh/coordinator/control/controller.hpp"
#include "chromesh/coordinator/engines/engine_options.hpp"
#include "chromesh/coordinator/engines/virtual/world.hpp"

namespace chromesh::coordinator {

/// Mode `virtual`. It uses one thread and no shared state, so several can run side by side.
RunResult run_in_virtual_time(const Job& job, const EngineOptions& options, Observer& observer);

struct VirtualSetup {
  std::uint32_t daemons = 0;
  ControlOptions control = {};
  bool journals = false;
  /// Whether daemons are told their seats.
  bool fixed_seats = true;
};

/// The same in any world.
RunResult run_cluster(const Job& job, const VirtualSetup& setup, World& world, Observer& observer);

}  // namespace chromesh::coordinator
