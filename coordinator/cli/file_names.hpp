// Checks on the names of outputs.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace chromesh::cli {

/// Throws InputError if `option` would write to the file at `other_path`. `other` says what that
/// file is, or is the option that names it.
void refuse_overwriting(std::string_view option, const std::string& path, std::string_view other,
                        const std::string& other_path);

/// Throws InputError for a --report named like a PDF, an image or a table.
void check_report_name(const std::string& path);

/// Warns if the extension is that of a well-known format, and not among `fitting`.
void check_output_name(std::string_view option, const std::string& path, std::string_view content,
                       std::initializer_list<std::string_view> fitting);

}  // namespace chromesh::cli
