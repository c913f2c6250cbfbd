#pragma once

#include "chromesh/coordinator/core/result.hpp"

namespace chromesh::coordinator {

/// The edges on which the ends agree, less any that are outside the palette or clash with an
/// earlier edge. It is proper even when the run was cut short.
struct PartialColoring {
  /// For the edges of the job's network. Those that are down have none, and need none.
  topology::Coloring coloring;
  /// The first reason why it is not complete; empty if it is.
  std::string flaw;

  std::uint64_t palette = 0;
  std::uint64_t colors = 0;
  std::uint64_t uncolored_edges = 0;
  /// Edges that the initial coloring had given another color, and those that it had given none.
  std::uint64_t recolored_edges = 0;
  std::uint64_t newly_colored_edges = 0;
};

PartialColoring proper_part(const Job& job, const RunResult& result);

}  // namespace chromesh::coordinator
