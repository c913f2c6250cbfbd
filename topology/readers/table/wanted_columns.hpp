// Where a table has the attributes that were asked for: in columns, or in networkx's dictionaries.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "chromesh/topology/readers/edge_facts.hpp"
#include "chromesh/topology/readers/table/evidence.hpp"
#include "chromesh/topology/readers/table/guesses.hpp"

namespace chromesh::topology {

/// Whether `row` has the name of a wanted attribute, and stands above `below` as a header would.
bool heads_wanted_column(const TableContext& table, const Row& row, Rows below);

/// Those that a heading or a number names.
WantedColumns find_wanted_columns(const TableContext& table, const std::optional<Row>& header);

/// Adds the column after the ends, if `weight` is wanted and no heading says what it holds.
void find_weight_column(const TableContext& table, Layout& layout);

/// Tells the picker which columns there are beside the ends.
void note_columns(AttributePicker& picker, const Layout& layout, Rows body);

EdgeFacts facts_in_row(AttributePicker& picker, const Layout& layout, Dialect dialect,
                       const Row& row);

}  // namespace chromesh::topology
