#pragma once

#include <string>
#include <string_view>

namespace chromesh::cli {

/// Text for the user, on standard error. A failure to write it changes nothing.
void tell(const std::string& text);
inline void print_warning(const std::string& warning) { tell("warning: " + warning + '\n'); }

/// Writes to standard output, and throws OutputError if that fails.
void print_result(std::string_view text);

}  // namespace chromesh::cli
