// Outputs that have one format, under names that promise another.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace chromesh::cli {

/// Throws InputError for a --report named like a PDF, an image or a table.
void check_report_name(const std::string& path);

/// Warns if the extension is that of a well-known format, and not among `fitting`.
void check_output_name(std::string_view option, const std::string& path, std::string_view content,
                       std::initializer_list<std::string_view> fitting);

}  // namespace chromesh::cli
