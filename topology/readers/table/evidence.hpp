// What some rows of a table say for or against a reading of one of them.
#pragma once

#include <span>
#include <string>

#include "chromesh/topology/readers/table/headings.hpp"

namespace chromesh::topology {

using Rows = std::span<const Row>;

bool is_numeric_column(Rows rows, std::size_t column);
bool starts_with_row_numbers(Rows rows);

/// Whether one of `row`'s two ends is also an end in `others`, which speaks for its being an edge.
bool recurs(const Row& row, Rows others, EndColumns ends);

/// A word above a column of numbers, in a row without numbers.
bool heads_numbers(const Row& row, Rows below, bool known_words_only);

enum class Belief { none, likely, sure };

/// Whether `row` is the header of the rows `below`. node1,node2 above alice,bob is one; above
/// node3,node4 it is an edge.
Belief belief_in(const SidedHeadings& headings, const Row& row, Rows below);
/// A data frame does not part its columns by blanks, unless it quotes them.
Belief belief_in(const NumberedHeadings& headings, const Row& row, Rows below,
                 bool from_data_frame);

/// Whether a row of other headings is still unlike all below it: two letters above longer names,
/// or words such as `device` and `port` above columns that never have them.
bool stands_apart(const Row& row, Rows below);

/// Whether the rows are a matrix, with or without labels or a line of counts.
bool is_matrix(Rows rows);
inline constexpr std::string_view matrix_refusal =
    "this is an adjacency matrix or another matrix, and not a list of edges; list the edges one to "
    "a row, or save an adjacency matrix as Matrix Market";

/// Whether reading the rows as an adjacency list would make vertices of nothing but names.
bool could_be_adjacency(Rows rows);

/// Its first cells, for a message.
std::string listed(const Row& row);

}  // namespace chromesh::topology
