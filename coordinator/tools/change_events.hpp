#pragma once

#include "chromesh/coordinator/core/fault_plan.hpp"
#include "chromesh/topology/yaml_file.hpp"

namespace chromesh::coordinator {

/// Whether an item of a plan's `events` is a change of the topology.
bool is_change(const topology::Value& event);

/// Reads those that are into the plan, with the graph that they lead to. Each is checked against
/// the graph as it will be in its round. Throws InputError, with file and line.
void read_changes(const topology::YamlFile& file, std::span<const topology::Value> events,
                  const topology::Graph& graph, FaultPlan& plan);

/// The position of a name in a graph whose first `sorted` names are in natural order.
std::optional<std::uint32_t> position_of(std::string_view name, const topology::Graph& graph,
                                         std::uint32_t sorted);

}  // namespace chromesh::coordinator
