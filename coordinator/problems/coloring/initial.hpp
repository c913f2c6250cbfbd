#pragma once

#include "chromesh/coordinator/core/observer.hpp"

namespace chromesh::coordinator {

/// Reads a proper partial coloring with `colors` colors, or else Δ+1. Rows for edges that are gone
/// and higher colors are dropped with a warning, and a conflict is an InputError.
topology::Coloring read_initial(const std::string& path, const topology::Graph& graph,
                                std::optional<std::uint64_t> colors, Observer& observer);

}  // namespace chromesh::coordinator
