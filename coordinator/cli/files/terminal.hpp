#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "chromesh/coordinator/cli/command.hpp"

namespace chromesh::cli {

void print_warning(std::string_view warning);

/// Writes to standard output, and throws topology::OutputError if that fails.
void print_result(std::string_view text);

/// "FILE:LINE", as messages begin.
std::string file_and_line(const std::string& path, std::uint32_t line);

/// Throws topology::InputError unless `text` is a whole number of at most 64 bits.
std::uint64_t whole_number(const std::string& text);

/// Throws topology::InputError if `option` would write to the file at `other_path`. `other` says
/// what that file is, or is the option that names it.
void refuse_overwriting(std::string_view option, const std::string& path, std::string_view other,
                        const std::string& other_path);

/// An option or a required argument that stores a file's name in `path`, and refuses an empty one.
Option path_option(std::string name, std::string help, std::string& path);

}  // namespace chromesh::cli
