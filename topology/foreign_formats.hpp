#pragma once

#include <optional>
#include <string_view>

namespace chromesh::topology {

/// What a file looks like, if that is a format of lines that is not read and that could be taken
/// for an edge list. `text` is its start from the first line that is no comment.
std::optional<std::string_view> foreign_format(std::string_view extension, std::string_view text);

}  // namespace chromesh::topology
