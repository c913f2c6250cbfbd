// Which two columns of a table hold the ends of its edges.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "chromesh/topology/readers/table/evidence.hpp"
#include "chromesh/topology/readers/table/guesses.hpp"

namespace chromesh::topology {

/// By --columns, or else by the headings and the rows. Without a header, `body` must have a row.
/// Only --columns can make an end of a `wanted` column.
EndColumns pick_ends(const TableContext& table, const std::optional<Row>& header, Rows body,
                     const WantedColumns& wanted);

std::optional<std::size_t> column_headed(const Row& row, const std::string& name);

[[noreturn]] void fail_at_header(const TableContext& table, const Row& header,
                                 std::string_view cause, std::string_view advice);

}  // namespace chromesh::topology
