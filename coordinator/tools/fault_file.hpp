// Reads the faults YAML of docs/faults.md. Errors are InputError, with file and line.
#pragma once

#include "chromesh/coordinator/core/fault_plan.hpp"
#include "chromesh/topology/yaml_file.hpp"

namespace chromesh::coordinator {

/// The keys of a plan, but for the `version` of a file.
inline std::vector<std::string> fault_plan_keys() {
  return {"links", "control", "vertices", "events", "seed"};
}

/// The attributes of edges that a plan takes delays from. The graph must be read with them.
std::vector<std::string> edge_attributes_in(const topology::Value& map);

FaultPlan read_faults(const topology::YamlFile& file, const topology::Graph& graph);

/// From a mapping whose keys the caller checks.
FaultPlan faults_in(const topology::YamlFile& file, const topology::Value& map,
                    const topology::Graph& graph);

}  // namespace chromesh::coordinator
