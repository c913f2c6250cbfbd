#include "chromesh/coordinator/cli/files/terminal.hpp"

#include <fmt/format.h>

#include <ostream>

#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"
#include "chromesh/topology/atomic_file.hpp"
#include "chromesh/topology/graph.hpp"

namespace chromesh::cli {

void print_warning(std::string_view warning) { fmt::print(stderr, "warning: {}\n", warning); }

void print_result(std::string_view text) {
  topology::AtomicFile output("-");
  output.stream() << text;
  output.commit();
}

std::string file_and_line(const std::string& path, std::uint32_t line) {
  return fmt::format("{}:{}", path == "-" ? "standard input" : printable(path), line);
}

void refuse_overwriting(std::string_view option, const std::string& path, std::string_view other,
                        const std::string& other_path) {
  if (path.empty() || !topology::same_file(path, other_path)) return;
  throw InputError(fmt::format("{}: {} would overwrite {}{}", printable(path), option,
                               other.starts_with('-') ? "the file of " : "", other));
}

}  // namespace chromesh::cli
