// How the lines of an adjacency list come apart into names.
#pragma once

#include <optional>

#include "chromesh/topology/readers/table/rows.hpp"

namespace chromesh::topology {

/// The one character that parts the names, which may then have blanks. Without one, any run of
/// blanks, commas and semicolons parts them.
using Separator = std::optional<char>;

/// A vertex, then its neighbors, without the colon, arrow or brackets between them. False if a
/// quote is never closed.
bool split_adjacency(std::string_view line, Separator separator, Row& row);

/// The first lines of `head` that have names.
std::vector<Row> sample_adjacency(std::string_view head, Separator separator);

/// From the start of `input`. Warns if another separator would do as well.
Separator guess_separator(TextInput& input);

}  // namespace chromesh::topology
