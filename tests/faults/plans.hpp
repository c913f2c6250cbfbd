#pragma once

#include "chromesh/coordinator/tools/fault_file.hpp"

namespace chromesh::testing {

inline coordinator::FaultPlan plan_of(const topology::Graph& graph, std::string_view yaml) {
  return coordinator::read_faults(topology::YamlFile({"faults.yaml", yaml}), graph);
}

}  // namespace chromesh::testing
