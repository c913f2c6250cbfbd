// Reads the faults YAML of docs/faults.md. Errors are InputError, with file and line.
#pragma once

#include "chromesh/coordinator/core/fault_plan.hpp"
#include "chromesh/topology/yaml_file.hpp"

namespace chromesh::coordinator {

FaultPlan read_faults(const topology::Source& source, const topology::Graph& graph);

/// From the keys `seed`, `links` and `events` of a mapping whose other keys the caller checks.
FaultPlan faults_in(const topology::YamlFile& file, const topology::Value& map,
                    const topology::Graph& graph);

}  // namespace chromesh::coordinator
