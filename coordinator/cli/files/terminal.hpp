#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "chromesh/support/options.hpp"

namespace chromesh::cli {

void print_warning(std::string_view warning);

/// Writes to standard output, and throws OutputError if that fails.
void print_result(std::string_view text);

/// "FILE:LINE", as messages begin.
std::string file_and_line(const std::string& path, std::uint32_t line);

/// Throws InputError if `option` would write to the file at `other_path`. `other` says
/// what that file is, or is the option that names it.
void refuse_overwriting(std::string_view option, const std::string& path, std::string_view other,
                        const std::string& other_path);

}  // namespace chromesh::cli
