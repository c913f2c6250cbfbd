#pragma once

#include "chromesh/coordinator/core/job.hpp"
#include "chromesh/coordinator/core/problem.hpp"

namespace chromesh::coordinator {

/// A user's text, cut between characters so that a page's size is bounded.
std::string shortened(std::string_view name, std::size_t most_bytes = 120);

/// The whole graph, or in a large one the surroundings of `focus`. Its size is bounded.
Excerpt excerpt_of(const Network& network, std::vector<VertexId> focus);

/// As assets/drawing.js reads it, with nulls where the problem puts its values.
Json drawing_of(const Network& network, const Excerpt& excerpt);

/// Lists what is drawn, but is not there at the start or at the end.
void add_absences(Json& drawing, const Job& job, const Excerpt& excerpt);

}  // namespace chromesh::coordinator
